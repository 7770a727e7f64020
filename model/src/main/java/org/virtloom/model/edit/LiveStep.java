package org.virtloom.model.edit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.cpu.PinTarget;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;
import org.virtloom.model.setting.Tunable;
import org.virtloom.model.text.Words;

/** One call that changes a running domain. */
public sealed interface LiveStep {
    /** The virsh command and its options, without the domain. */
    List<String> virsh();

    /** Sets the title or the description. */
    record Describe(boolean title, String text) implements LiveStep {
        @Override
        public List<String> virsh() {
            return title
                    ? List.of("desc", "--live", "--title", "--new-desc", text)
                    : List.of("desc", "--live", "--new-desc", text);
        }
    }

    /** Plugs or unplugs vCPUs. */
    record SetVcpus(int count) implements LiveStep {
        @Override
        public List<String> virsh() {
            return List.of("setvcpus", Integer.toString(count), "--live");
        }
    }

    /** Sets the current memory through the balloon driver. */
    record SetMemory(long kibibytes) implements LiveStep {
        @Override
        public List<String> virsh() {
            return List.of("setmem", kibibytes + "KiB", "--live");
        }
    }

    /** Pins a thread; the empty set unpins it. */
    record SetPin(PinTarget target, CpuSet cpus) implements LiveStep {
        @Override
        public List<String> virsh() {
            String list = cpus.isEmpty() ? "r" : cpus.toString();
            String command = Words.of(target.kind()) + "pin";
            return target.kind() == PinTarget.Kind.EMULATOR
                    ? List.of(command, list, "--live")
                    : List.of(command, Integer.toString(target.number()), list, "--live");
        }
    }

    /** Sets typed parameters; {@code disk} is empty except for a disk's limits. */
    record Tune(Tunable.Group group, String disk, TypedParams params) implements LiveStep {
        @Override
        public List<String> virsh() {
            List<String> words = new ArrayList<>(
                    switch (group) {
                        case SCHEDULER -> List.of("schedinfo");
                        case MEMORY -> List.of("memtune");
                        case BLOCK_IO -> List.of("blkiotune");
                        case NUMA -> List.of("numatune");
                        case PERF -> List.of("perf");
                        case DISK -> List.of("blkdeviotune", disk);
                    });
            Map<String, List<String>> events = new TreeMap<>();
            params.values().forEach((name, value) -> {
                String text = params.text(name)
                        .orElseGet(() -> Long.toString(params.whole(name).orElse(0)));
                if (value instanceof TypedValue.Flag flag) {
                    events.computeIfAbsent(flag.value() ? "--enable" : "--disable", unused -> new ArrayList<>())
                            .add(name);
                } else {
                    words.addAll(
                            group == Tunable.Group.SCHEDULER
                                    ? List.of(name + "=" + text)
                                    : List.of("--" + name.replace("numa_", "").replace('_', '-'), text));
                }
            });
            events.forEach((option, names) -> words.addAll(List.of(option, String.join(",", names))));
            words.add("--live");
            return words;
        }
    }

    /** Plugs, unplugs or changes a device. */
    record OnDevice(Verb verb, String alias, String xml) implements LiveStep {
        /** What is done to it. */
        public enum Verb {
            ATTACH,
            DETACH,
            UPDATE
        }

        @Override
        public List<String> virsh() {
            return List.of(Words.of(verb) + "-device", "/dev/stdin", "--live");
        }
    }
}
