package org.virtloom.ui.machine.performance;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.stats.Sample;
import org.virtloom.model.stats.Series;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Text;

/**
 * The latest figures of some CPUs, in the order of their numbers.
 *
 * @param absence why there are none; its cause is empty when there are
 */
public record CpuData(List<Cpu> cpus, Failure absence) {
    static final CpuData NONE = new CpuData(List.of(), new Failure(Text.NONE, ""));

    /** Percentages of one CPU's time; NaN where the host gives none. */
    public record Cpu(int number, double used, double steal) {}

    static CpuData of(Sample sample, Metric used, Failure whenNone) {
        List<Cpu> cpus = sample.values().keySet().stream()
                .filter(series -> series.metric() == used)
                .map(Series::device)
                .map(cpu -> new Cpu(
                        Integer.parseInt(cpu),
                        sample.of(cpu, used),
                        used == Metric.VCPU_TIME ? sample.of(cpu, Metric.VCPU_DELAY) : Double.NaN))
                .sorted(Comparator.comparingInt(Cpu::number))
                .toList();
        return new CpuData(cpus, cpus.isEmpty() ? whenNone : NONE.absence());
    }

    double mean(ToDoubleFunction<Cpu> figure) {
        return cpus.stream()
                .mapToDouble(figure)
                .filter(Double::isFinite)
                .average()
                .orElse(Double.NaN);
    }
}
