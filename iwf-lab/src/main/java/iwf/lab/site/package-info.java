/** What every simulated system stands on. Times are those of {@link System#nanoTime}. */
package iwf.lab.site;
