package org.virtloom.model.stats;

/**
 * A metric of one device, or of the whole domain. Devices are identified by name, since hot-plug shifts their
 * positions.
 *
 * @param device empty for the whole domain, which is the sum of its devices
 */
public record Series(Metric metric, String device) {
    public static Series total(Metric metric) {
        return new Series(metric, "");
    }

    /** Whether the values of another series count towards this one. */
    boolean includes(Series other) {
        return metric == other.metric && (device.isEmpty() || device.equals(other.device));
    }
}
