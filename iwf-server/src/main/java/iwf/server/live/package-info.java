/** How the gateway stands now, as its operators see it. One thread owns all of it. */
package iwf.server.live;
