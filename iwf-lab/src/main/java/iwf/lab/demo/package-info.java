/** The demonstration that {@code ./iwf demo} runs. */
package iwf.lab.demo;
