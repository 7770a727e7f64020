package org.virtloom.model.setting;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.SecureBoot;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/** The settings of a domain as a whole. */
@SuppressWarnings("ImmutableEnumChecker") // A Spec holds only text.
public enum DomainSetting implements Setting {
    NAME(Spec.of(ValueType.TEXT, "name").needed()),
    TITLE(Spec.of(ValueType.TEXT, "title")),
    DESCRIPTION(Spec.of(ValueType.LINES, "description")),
    FIRMWARE(Spec.of(ValueType.CHOICE, "os/@firmware", "bios efi").needed()),
    SECURE_BOOT(Spec.of(ValueType.SWITCH, "os/firmware/feature[name=enrolled-keys]/@enabled", "yes no")),
    MACHINE_TYPE(Spec.of(ValueType.SUGGESTION, "os/type/@machine")),
    VCPUS(Spec.of(ValueType.NUMBER, "vcpu/@current").needed()),
    MAXIMUM_VCPUS(Spec.of(ValueType.NUMBER, "vcpu").needed()),
    SOCKETS(Spec.of(ValueType.NUMBER, "cpu/topology/@sockets")),
    CORES(Spec.of(ValueType.NUMBER, "cpu/topology/@cores")),
    THREADS(Spec.of(ValueType.NUMBER, "cpu/topology/@threads")),
    CPU_MODE(Spec.of(ValueType.CHOICE, "cpu/@mode", "host-passthrough host-model custom")),
    CPU_MODEL(Spec.of(ValueType.SUGGESTION, "cpu/model")),
    MEMORY(Spec.of(ValueType.MEMORY, "currentMemory").needed()),
    MAXIMUM_MEMORY(Spec.of(ValueType.MEMORY, "memory").needed()),
    BALLOON(Spec.of(ValueType.CHOICE, "devices/memballoon/@model", "virtio none")),
    SHARED_MEMORY(Spec.of(ValueType.SWITCH, "memoryBacking/access/@mode", "shared")),
    BOOT_MENU(Spec.of(ValueType.SWITCH, "os/bootmenu/@enable", "yes no")),
    KERNEL(Spec.of(ValueType.TEXT, "os/kernel")),
    INITRD(Spec.of(ValueType.TEXT, "os/initrd")),
    DEVICE_TREE(Spec.of(ValueType.TEXT, "os/dtb")),
    COMMAND_LINE(Spec.of(ValueType.LINES, "os/cmdline")),
    INIT(Spec.of(ValueType.TEXT, "os/init").needed()),
    INIT_ARGUMENTS(Spec.of(ValueType.LINES, "os/initarg")),
    INIT_FOLDER(Spec.of(ValueType.TEXT, "os/initdir")),
    INIT_USER(Spec.of(ValueType.TEXT, "os/inituser")),
    ON_POWER_OFF(Spec.of(ValueType.CHOICE, "on_poweroff", "destroy restart preserve")),
    ON_REBOOT(Spec.of(ValueType.CHOICE, "on_reboot", "restart destroy preserve")),
    ON_CRASH(Spec.of(ValueType.CHOICE, "on_crash", "destroy restart preserve coredump-destroy coredump-restart")),
    IO_THREADS(Spec.of(ValueType.NUMBER, "iothreads")),
    NUMA_MODE(Spec.of(ValueType.CHOICE, "numatune/memory/@mode", "strict preferred interleave restrictive"));

    private final Spec spec;

    DomainSetting(Spec spec) {
        this.spec = spec;
    }

    @Override
    public Spec spec() {
        return spec;
    }

    @Override
    public Optional<Condition> condition() {
        return switch (this) {
            case CPU_MODEL -> Condition.of(CPU_MODE, "custom");
            case SECURE_BOOT -> Condition.of(FIRMWARE, "efi");
            default -> Optional.empty();
        };
    }

    @Override
    public String read(XmlElement domain) {
        String stated = spec.read(domain);
        return switch (this) {
            case FIRMWARE -> DomainOutline.of(domain).uefi() ? "efi" : "bios";
            case SECURE_BOOT -> SecureBoot.isOn(domain) ? ON : "";
            case INIT_ARGUMENTS ->
                domain.child("os").stream()
                        .flatMap(os -> os.children("initarg").stream())
                        .map(XmlElement::text)
                        .collect(Collectors.joining("\n"));
            case VCPUS -> stated.isEmpty() ? MAXIMUM_VCPUS.read(domain) : stated;
            case MAXIMUM_VCPUS -> stated.isBlank() ? "1" : stated.strip();
            case MEMORY -> stated.isEmpty() ? MAXIMUM_MEMORY.read(domain) : stated;
            case CPU_MODE -> stated.isEmpty() && !CPU_MODEL.read(domain).isEmpty() ? "custom" : stated;
            default -> stated;
        };
    }

    @Override
    public void write(XmlElement domain, String value) {
        switch (this) {
            case FIRMWARE -> {
                // libvirt selects the files again. The old variable store stays on the host's disk.
                domain.child("os").ifPresent(os -> os.removeChildren("loader", "nvram", "varstore", "firmware"));
                spec.write(domain, value.equals("efi") ? value : "");
                if (value.equals("efi")
                        && Set.of("x86_64", "i686")
                                .contains(DomainOutline.of(domain).architecture())) {
                    // libvirt refuses UEFI on a PC without it.
                    domain.ensure("features").ensure("acpi");
                }
            }
            case SECURE_BOOT -> SecureBoot.set(domain, !value.isEmpty());
            case SHARED_MEMORY -> {
                spec.write(domain, value);
                // Otherwise the guest's memory would be a file on the host's disk.
                XmlPath source = new XmlPath("memoryBacking/source/@type");
                if (!value.isEmpty()
                        && !source.get(domain).equals("file")
                        && domain.child("memoryBacking", "hugepages").isEmpty()) {
                    source.set(domain, "memfd");
                }
            }
            case INIT_ARGUMENTS -> {
                XmlElement os = domain.ensure("os");
                os.removeChildren("initarg");
                value.lines()
                        .filter(line -> !line.isEmpty())
                        .forEach(line -> os.add("initarg").setText(line));
            }
            case VCPUS, MAXIMUM_VCPUS -> {
                // Write the current count explicitly, or it would silently follow the maximum.
                VCPUS.spec.write(domain, VCPUS.read(domain));
                domain.ensure("vcpu").setText(MAXIMUM_VCPUS.read(domain));
                spec.write(domain, value);
                domain.removeChildren("vcpus");
            }
            case MAXIMUM_MEMORY -> {
                MEMORY.spec.write(domain, MEMORY.read(domain));
                spec.write(domain, value);
            }
            case CPU_MODE -> {
                domain.child("cpu").ifPresent(cpu -> {
                    cpu.removeChildren("model", "vendor");
                    Stream.of("match", "check", "migratable").forEach(cpu::removeAttribute);
                });
                spec.write(domain, value);
            }
            case SOCKETS, CORES, THREADS -> {
                spec.write(domain, value);
                if (Stream.of(SOCKETS, CORES, THREADS)
                        .allMatch(part -> part.read(domain).isEmpty())) {
                    new XmlPath("cpu/topology").set(domain, "");
                }
            }
            case BALLOON -> {
                domain.child("devices").ifPresent(devices -> devices.removeChildren("memballoon"));
                spec.write(domain, value);
            }
            default -> spec.write(domain, value);
        }
    }

    /** Whether libvirt expands this setting at start, so that the live value differs although no change is pending. */
    public boolean isExpandedAtStart(XmlElement saved) {
        return (this == CPU_MODE || this == CPU_MODEL)
                && Set.of("", "host-model").contains(CPU_MODE.read(saved));
    }
}
