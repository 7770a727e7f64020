package org.virtloom.model.stats;

/** Something measured about a domain. */
public enum Metric {
    /** Counted in nanoseconds; sampled as a percentage of the domain's vCPUs. */
    CPU(true),
    MEMORY_ASSIGNED(false),
    MEMORY_USED(false),
    MEMORY_RESIDENT(false),
    DISK_READ_BYTES(true),
    DISK_WRITE_BYTES(true),
    DISK_READS(true),
    DISK_WRITES(true),
    NETWORK_RECEIVED_BYTES(true),
    NETWORK_SENT_BYTES(true),
    /** Time spent on requests, which divided by their number is the latency. */
    DISK_READ_NANOS(true),
    DISK_WRITE_NANOS(true),
    /** Totals since the machine started. */
    NETWORK_RECEIVE_ERRORS(false),
    NETWORK_SEND_ERRORS(false),
    NETWORK_RECEIVE_DROPS(false),
    NETWORK_SEND_DROPS(false);

    private final boolean counter;

    Metric(boolean counter) {
        this.counter = counter;
    }

    /** A counter only grows and is sampled as a rate per second; anything else is sampled as it stands. */
    public boolean isCounter() {
        return counter;
    }
}
