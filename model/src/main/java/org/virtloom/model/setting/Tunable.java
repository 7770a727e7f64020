package org.virtloom.model.setting;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.params.TypedValue;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlPath;

/** The settings that a running domain takes as typed parameters, with each one's name there. */
@SuppressWarnings("ImmutableEnumChecker") // A Spec holds only text.
public enum Tunable implements Setting {
    CPU_SHARES(Group.SCHEDULER, "cpu_shares", Spec.of(ValueType.NUMBER, "cputune/shares")),
    VCPU_PERIOD(Group.SCHEDULER, "vcpu_period", Spec.of(ValueType.NUMBER, "cputune/period")),
    VCPU_QUOTA(Group.SCHEDULER, "vcpu_quota", Spec.of(ValueType.NUMBER, "cputune/quota")),
    EMULATOR_PERIOD(Group.SCHEDULER, "emulator_period", Spec.of(ValueType.NUMBER, "cputune/emulator_period")),
    EMULATOR_QUOTA(Group.SCHEDULER, "emulator_quota", Spec.of(ValueType.NUMBER, "cputune/emulator_quota")),
    HARD_LIMIT(Group.MEMORY, "hard_limit", Spec.of(ValueType.MEMORY, "memtune/hard_limit")),
    SOFT_LIMIT(Group.MEMORY, "soft_limit", Spec.of(ValueType.MEMORY, "memtune/soft_limit")),
    SWAP_LIMIT(Group.MEMORY, "swap_hard_limit", Spec.of(ValueType.MEMORY, "memtune/swap_hard_limit")),
    IO_WEIGHT(Group.BLOCK_IO, "weight", Spec.of(ValueType.NUMBER, "blkiotune/weight")),
    NUMA_NODES(Group.NUMA, "numa_nodeset", Spec.of(ValueType.CPU_SET, "numatune/memory/@nodeset")),
    TOTAL_RATE(Group.DISK, "total_bytes_sec", Spec.of(ValueType.RATE, "iotune/total_bytes_sec")),
    READ_RATE(Group.DISK, "read_bytes_sec", Spec.of(ValueType.RATE, "iotune/read_bytes_sec")),
    WRITE_RATE(Group.DISK, "write_bytes_sec", Spec.of(ValueType.RATE, "iotune/write_bytes_sec")),
    TOTAL_IOPS(Group.DISK, "total_iops_sec", Spec.of(ValueType.NUMBER, "iotune/total_iops_sec")),
    READ_IOPS(Group.DISK, "read_iops_sec", Spec.of(ValueType.NUMBER, "iotune/read_iops_sec")),
    WRITE_IOPS(Group.DISK, "write_iops_sec", Spec.of(ValueType.NUMBER, "iotune/write_iops_sec"));

    /** Each group has a call of its own. Those of {@code DISK} belong to one disk, not to the domain. */
    public enum Group {
        SCHEDULER,
        MEMORY,
        BLOCK_IO,
        NUMA,
        PERF,
        DISK
    }

    /** libvirt's figure, in KiB, for no memory limit. */
    public static final long UNLIMITED_KIB = (1L << 53) - 1;

    private final Group group;
    private final String parameter;
    private final Spec spec;

    Tunable(Group group, String parameter, Spec spec) {
        this.group = group;
        this.parameter = parameter;
        this.spec = spec;
    }

    public static List<Tunable> of(Group group) {
        return Stream.of(values()).filter(tunable -> tunable.group == group).toList();
    }

    @Override
    public Spec spec() {
        return spec;
    }

    public String parameter() {
        return parameter;
    }

    /** The value to send so that a running domain matches the XML; empty if no parameter value can express it. */
    public Optional<TypedValue> valueIn(XmlElement owner) {
        XmlPath place = new XmlPath(spec.path());
        Optional<Long> number = XmlNumbers.whole(place.get(owner));
        return switch (group) {
            case MEMORY ->
                Optional.of(new TypedValue.Uint64(place.element(owner)
                        .flatMap(size -> XmlNumbers.bytes(size, "KiB"))
                        .map(bytes -> bytes / 1024)
                        .orElse(UNLIMITED_KIB)));
            case DISK -> Optional.of(new TypedValue.Uint64(number.orElse(0L)));
            case BLOCK_IO -> number.map(weight -> new TypedValue.Uint32(weight.intValue()));
            case SCHEDULER ->
                parameter.endsWith("quota")
                        ? Optional.of(new TypedValue.Int64(number.orElse(-1L)))
                        : number.map(TypedValue.Uint64::new);
            case NUMA, PERF ->
                Optional.of(read(owner)).filter(nodes -> !nodes.isEmpty()).map(TypedValue.Text::new);
        };
    }
}
