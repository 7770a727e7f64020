package org.virtloom.model.setting;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.text.InputException;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;

/** Sets a machine's vCPU count, and adjusts the maximum and everything that depends on the maximum. */
public final class VcpuCount {
    private VcpuCount() {}

    /** Raises the maximum if needed. Also lowers it, unless it differed from the count or the machine is running. */
    public static void set(XmlElement domain, int count) throws InputException {
        DomainOutline before = DomainOutline.of(domain);
        if (count > before.maximumVcpus()
                || (before.vcpus() == before.maximumVcpus() && NumaCells.maximumCanFall(domain))) {
            setMaximum(domain, count);
        }
        DomainSetting.VCPUS.write(domain, Integer.toString(count));
    }

    public static void setMaximum(XmlElement domain, int maximum) throws InputException {
        DomainOutline before = DomainOutline.of(domain);
        if (maximum == before.maximumVcpus()) {
            return;
        }
        NumaCells.only(domain, before.maximumVcpus())
                .ifPresent(cell -> cell.setAttribute("cpus", maximum == 1 ? "0" : "0-" + (maximum - 1)));
        DomainSetting.MAXIMUM_VCPUS.write(domain, Integer.toString(maximum));
        DomainSetting.VCPUS.write(domain, Integer.toString(Math.min(maximum, before.vcpus())));
        domain.child("cpu", "topology").ifPresent(topology -> fit(topology, maximum));
        for (XmlElement tuning :
                domain.child("cputune").map(XmlElement::children).orElse(List.of())) {
            forgetBeyond(tuning, maximum);
        }
    }

    /** QEMU can unplug only the vCPUs that are marked as hotpluggable, and those present at start are not. */
    public static long fewestWhileRunning(XmlElement running) {
        DomainOutline outline = DomainOutline.of(running);
        if (!Set.of("kvm", "qemu").contains(outline.hypervisor())) {
            return 1;
        }
        return outline.vcpus()
                - running.child("vcpus").stream()
                        .flatMap(all -> all.children("vcpu").stream())
                        .filter(vcpu -> Stream.of("enabled", "hotpluggable")
                                .allMatch(name -> vcpu.attribute(name).equals(Optional.of("yes"))))
                        .count();
    }

    /** The product of the topology levels that forms do not show. */
    public static long diesAndClusters(XmlElement domain) {
        return domain.child("cpu", "topology")
                .map(topology -> level(topology, "dies") * level(topology, "clusters"))
                .orElse(1L);
    }

    // Cores are preferred to sockets, since desktop Windows uses only two sockets and licences count them.
    private static void fit(XmlElement topology, int maximum) {
        long inner = level(topology, "dies") * level(topology, "clusters") * level(topology, "threads");
        long sockets = level(topology, "sockets");
        if (maximum % inner != 0) {
            Stream.of("dies", "clusters", "threads")
                    .filter(name -> topology.attribute(name).isPresent())
                    .forEach(name -> topology.setAttribute(name, "1"));
            inner = 1;
        }
        long cores = maximum / inner;
        long kept = cores % sockets == 0 ? sockets : 1;
        topology.setAttribute("sockets", Long.toString(kept));
        topology.setAttribute("cores", Long.toString(cores / kept));
    }

    private static long level(XmlElement topology, String name) {
        return topology.attribute(name)
                .flatMap(XmlNumbers::whole)
                .filter(count -> count > 0)
                .orElse(1L);
    }

    // libvirt refuses tuning for a vCPU that does not exist.
    private static void forgetBeyond(XmlElement tuning, int maximum) throws InputException {
        String attribute = tuning.name().equals("vcpupin") ? "vcpu" : "vcpus";
        Optional<String> named = tuning.attribute(attribute);
        if (named.isEmpty()) {
            return;
        }
        CpuSet all = CpuSet.parse(named.get());
        String kept = IntStream.range(0, maximum)
                .filter(all::contains)
                .mapToObj(Integer::toString)
                .collect(Collectors.joining(","));
        if (kept.isEmpty()) {
            tuning.remove();
        } else if (!CpuSet.parse(kept).equals(all)) {
            tuning.setAttribute(attribute, CpuSet.parse(kept).toString());
        }
    }
}
