/** What the simulated radio systems share. Times are those of {@link System#nanoTime}. */
package iwf.lab.radio;
