/** Regroups with a preconfigured group (TS 24.379 16.2, 16.3): who is in which, and who is told. */
package iwf.core.regroup;
