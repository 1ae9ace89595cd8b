/** The commands that ask a running gateway how things stand. */
package iwf.server.terminal;
