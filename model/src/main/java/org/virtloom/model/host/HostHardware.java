package org.virtloom.model.host;

import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.text.Words;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlPath;

/** What a host's capabilities say of the host itself. Absent text is empty. */
public record HostHardware(
        String architecture,
        String cpuModel,
        List<Cell> cells,
        Topology topology,
        boolean kvm,
        Optional<Boolean> iommu,
        List<SuspendTarget> suspendTargets) {
    /** A NUMA cell. {@code pages} has the number of pages of each size in KiB, without the ordinary size. */
    public record Cell(int id, long memoryBytes, CpuSet cpus, NavigableMap<Integer, Long> pages) {}

    /** Totals for the whole host; 0 where it does not report it. */
    public record Topology(long sockets, long cores, long threads) {}

    public static HostHardware of(XmlElement capabilities) {
        XmlElement host = capabilities.copy().ensure("host");
        List<XmlElement> cells = host.ensure("topology").ensure("cells").children("cell");
        List<XmlElement> cpus = cells.stream()
                .flatMap(cell -> cell.ensure("cpus").children("cpu").stream())
                .filter(cpu -> cpu.attribute("core_id").isPresent())
                .toList();
        return new HostHardware(
                host.childText("cpu", "arch").orElse(""),
                (host.childText("cpu", "vendor").orElse("") + " "
                                + host.childText("cpu", "model").orElse(""))
                        .strip(),
                cells.stream().map(HostHardware::cell).toList(),
                new Topology(
                        distinct(cpus, "socket_id"),
                        distinct(cpus, "socket_id", "die_id", "cluster_id", "core_id"),
                        cpus.size()),
                capabilities.children("guest").stream()
                        .anyMatch(guest -> new XmlPath("arch/domain[type=kvm]")
                                .element(guest)
                                .isPresent()),
                host.childAttribute("iommu", "support").map("yes"::equals),
                Stream.of(SuspendTarget.values())
                        .filter(target -> host.child("power_management", "suspend_" + Words.of(target))
                                .isPresent())
                        .toList());
    }

    private static Cell cell(XmlElement cell) {
        NavigableMap<Integer, Long> pages = new TreeMap<>();
        cell.children("pages")
                .forEach(size -> pages.put(
                        number(size, "size"), XmlNumbers.whole(size.text()).orElse(0L)));
        pages.keySet().stream().findFirst().ifPresent(pages::remove);
        CpuSet cpus = CpuSet.firstCpus(0);
        for (XmlElement cpu : cell.ensure("cpus").children("cpu")) {
            cpus = cpus.with(number(cpu, "id"), number(cpu, "id"), true);
        }
        return new Cell(
                number(cell, "id"),
                cell.child("memory")
                        .flatMap(size -> XmlNumbers.bytes(size, "KiB"))
                        .orElse(0L),
                cpus,
                pages);
    }

    private static long distinct(List<XmlElement> cpus, String... attributes) {
        return cpus.stream()
                .map(cpu -> Stream.of(attributes).map(cpu::attribute).toList())
                .distinct()
                .count();
    }

    private static int number(XmlElement element, String attribute) {
        return element.attribute(attribute)
                .flatMap(XmlNumbers::whole)
                .orElse(0L)
                .intValue();
    }
}
