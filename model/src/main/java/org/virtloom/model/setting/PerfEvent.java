package org.virtloom.model.setting;

import java.util.List;
import java.util.stream.Stream;
import org.virtloom.model.text.Text;

/** A performance counter that the host can keep for a domain; its name is the same in XML and on the wire. */
public record PerfEvent(String name) implements Setting {
    public static final List<PerfEvent> ALL = Stream.of(
                    ("cpu_cycles instructions cache_references cache_misses branch_instructions branch_misses bus_cycles "
                                    + "stalled_cycles_frontend stalled_cycles_backend ref_cpu_cycles cpu_clock task_clock page_faults context_switches "
                                    + "cpu_migrations page_faults_min page_faults_maj alignment_faults emulation_faults cmt mbmt mbml")
                            .split(" "))
            .map(PerfEvent::new)
            .toList();

    @Override
    public Spec spec() {
        return Spec.of(ValueType.SWITCH, "perf/event[name=" + name + "]/@enabled", "yes");
    }

    @Override
    public Text label() {
        return Text.keyword(name);
    }
}
