/** Keys, how they are made and carried (TS 33.180), and what each link demands. */
package iwf.security;
