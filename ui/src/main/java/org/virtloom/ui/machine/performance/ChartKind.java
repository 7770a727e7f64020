package org.virtloom.ui.machine.performance;

import java.util.List;
import org.virtloom.model.stats.Metric;

/** The charts of the Performance tab. */
public enum ChartKind {
    CPU(Scale.PERCENT),
    MEMORY(Scale.BYTES),
    DISK_BYTES(Scale.BYTES_PER_SECOND),
    DISK_OPERATIONS(Scale.OPERATIONS_PER_SECOND),
    NETWORK(Scale.BYTES_PER_SECOND);

    private final Scale scale;

    ChartKind(Scale scale) {
        this.scale = scale;
    }

    public Scale scale() {
        return scale;
    }

    public List<Metric> metrics() {
        return switch (this) {
            case CPU -> List.of(Metric.CPU);
            case MEMORY -> List.of(Metric.MEMORY_USED, Metric.MEMORY_RESIDENT, Metric.MEMORY_ASSIGNED);
            case DISK_BYTES -> List.of(Metric.DISK_READ_BYTES, Metric.DISK_WRITE_BYTES);
            case DISK_OPERATIONS -> List.of(Metric.DISK_READS, Metric.DISK_WRITES);
            case NETWORK -> List.of(Metric.NETWORK_RECEIVED_BYTES, Metric.NETWORK_SENT_BYTES);
        };
    }
}
