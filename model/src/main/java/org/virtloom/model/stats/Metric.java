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
    NETWORK_SEND_DROPS(false),
    /** This and all that follow come only from a {@link DetailReading}. */
    VCPU_TIME(true),
    /** Time that a vCPU waited for a host CPU, which the guest sees as steal time. */
    VCPU_DELAY(true),
    HOST_CPU_TIME(true),
    HALT_POLL_SUCCESS_NANOS(true),
    HALT_POLL_FAILURE_NANOS(true),
    CACHE_OCCUPANCY(false),
    MEMORY_BANDWIDTH_TOTAL(true),
    MEMORY_BANDWIDTH_LOCAL(true),
    /** The result of the latest measurement, however old, in bytes per second. */
    DIRTY_RATE(false);

    private final boolean counter;

    Metric(boolean counter) {
        this.counter = counter;
    }

    /** A counter only grows and is sampled as a rate per second. For other metrics the value itself is sampled. */
    public boolean isCounter() {
        return counter;
    }

    /** Whether it is counted in nanoseconds and sampled as a percentage of one CPU. */
    boolean isShareOfOneCpu() {
        return this == VCPU_TIME || this == VCPU_DELAY || this == HOST_CPU_TIME;
    }

    /** Whether a history is kept. A metric that no chart draws is only in the latest {@link Sample}. */
    boolean hasHistory() {
        return switch (this) {
            case DISK_READ_NANOS,
                    DISK_WRITE_NANOS,
                    NETWORK_RECEIVE_ERRORS,
                    NETWORK_SEND_ERRORS,
                    NETWORK_RECEIVE_DROPS,
                    NETWORK_SEND_DROPS -> false;
            default -> true;
        };
    }
}
