package org.virtloom.ui.machine.performance;

import java.util.List;
import org.virtloom.model.stats.Metric;

/** The charts over time on the detailed page. */
enum DetailChart {
    VCPU(Scale.PERCENT),
    HALT_POLLING(Scale.NANOS_PER_SECOND),
    CACHE(Scale.BYTES),
    MEMORY_BANDWIDTH(Scale.BYTES_PER_SECOND);

    final Scale scale;

    DetailChart(Scale scale) {
        this.scale = scale;
    }

    List<Metric> metrics() {
        return switch (this) {
            case VCPU -> List.of(Metric.VCPU_TIME, Metric.VCPU_DELAY);
            case HALT_POLLING -> List.of(Metric.HALT_POLL_SUCCESS_NANOS, Metric.HALT_POLL_FAILURE_NANOS);
            case CACHE -> List.of(Metric.CACHE_OCCUPANCY);
            case MEMORY_BANDWIDTH -> List.of(Metric.MEMORY_BANDWIDTH_TOTAL, Metric.MEMORY_BANDWIDTH_LOCAL);
        };
    }
}
