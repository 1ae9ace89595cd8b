/**
 * Load on the whole gateway, and on the programs that it is compared with. The generator keeps to
 * its own timetable whatever the answers do, on one thread, with prebuilt messages: the lab's
 * simulators would take the cores that are being measured.
 */
package iwf.bench.load;
