package org.virtloom.model.migration;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.model.check.Finding;
import org.virtloom.model.check.Fix;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.FreeNames;
import org.virtloom.model.domain.NetworkName;
import org.virtloom.model.network.NewNetwork;
import org.virtloom.model.text.Size;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlPath;

/** Whether the destination can run the machine. */
record DestinationChecks(MigrationFacts facts, MigrationPlan plan) {
    Finding differentHosts() {
        Optional<String> here = facts.sourceFacts().capabilities().childText("host", "uuid");
        Optional<String> there = there().capabilities().childText("host", "uuid");
        if (here.isEmpty() || there.isEmpty()) {
            return MigrationFinding.HOSTS_UNKNOWN.of();
        }
        return (here.equals(there) ? MigrationFinding.SAME_HOST : MigrationFinding.OTHER_HOST)
                .of(facts.sourceFacts().host(), host());
    }

    Finding uuid() {
        return twin().map(twin -> {
                    if (twin.active()) {
                        return MigrationFinding.UUID_ACTIVE.of(host(), twin.name());
                    }
                    return (plan.options().has(MigrationOption.KEEP_DEFINED)
                                    ? MigrationFinding.UUID_DEFINED
                                    : MigrationFinding.UUID_DEFINED_STAYS)
                            .of(host(), twin.name());
                })
                .orElseGet(() -> MigrationFinding.UUID_FREE.of(host()));
    }

    Finding name() {
        String name = plan.nameThere();
        if (there().residents().stream()
                .anyMatch(other -> other.name().equals(name)
                        && !other.uuid().equals(plan.domain().uuid()))) {
            String free = twin().map(Destination.Resident::name)
                    .orElseGet(() -> new FreeNames(there().residents().stream()
                                    .map(Destination.Resident::name)
                                    .toList())
                            .take(name, ""));
            return MigrationFinding.NAME_TAKEN.of(host(), name).fixedBy(Fix.Option.USE_NAME.of(free));
        }
        return twin().filter(twin -> !twin.name().equals(name))
                .map(twin -> MigrationFinding.NAME_DIFFERS
                        .of(host(), twin.name())
                        .fixedBy(Fix.Option.USE_NAME.of(twin.name())))
                .orElseGet(() -> MigrationFinding.NAME_FREE.of(host(), name));
    }

    Finding emulator() {
        String kind = Stream.of("@type", "os/type/@arch", "os/type/@machine")
                .map(path -> new XmlPath(path).get(facts.sourceFacts().current()))
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
        return byAnswer(
                        there().emulator(),
                        MigrationFinding.EMULATOR_PRESENT,
                        MigrationFinding.EMULATOR_MISSING,
                        MigrationFinding.EMULATOR_UNKNOWN)
                .of(host(), kind, there().emulator().reason());
    }

    Finding cpu() {
        Finding finding = cpuAsItIs();
        return there().commonCpu()
                .filter(common ->
                        plan.domain().persistent() && (finding.is(Verdict.BLOCKER) || finding.is(Verdict.WARNING)))
                .map(common -> finding.fixedBy(
                        Fix.Change.USE_CPU.of(common.childText("model").orElse(""), common.toXml())))
                .orElse(finding);
    }

    private Finding cpuAsItIs() {
        String mode = new XmlPath("cpu/@mode").get(facts.sourceFacts().current());
        boolean asHost = mode.equals("host-passthrough") || mode.equals("maximum");
        if (plan.options().isOffline()
                && (asHost
                        || facts.sourceFacts().current().child("cpu", "model").isEmpty()
                        || mode.equals("host-model"))) {
            return MigrationFinding.CPU_ADAPTS.of();
        }
        if (!asHost) {
            return byAnswer(
                            there().cpu(),
                            MigrationFinding.CPU_FITS,
                            MigrationFinding.CPU_UNFIT,
                            MigrationFinding.CPU_UNKNOWN)
                    .neededToStart(plan.options(), host(), there().cpu().reason());
        }
        Set<String> here = hostCpu(facts.sourceFacts().capabilities());
        Set<String> there = hostCpu(there().capabilities());
        if (here.isEmpty() || there.isEmpty()) {
            return MigrationFinding.CPU_UNKNOWN.of(host(), "");
        }
        return here.equals(there)
                ? MigrationFinding.CPU_IDENTICAL.of(host())
                : MigrationFinding.CPU_DIFFERS
                        .of(host())
                        .fixedBy(Fix.Option.RESTART_TO_MOVE.of(), plan.domain().persistent());
    }

    List<Finding> memory(long promisedBytes) {
        if (facts.sourceFacts().current().child("memoryBacking", "hugepages").isPresent()) {
            return List.of(MigrationFinding.HUGE_PAGES.of(host()));
        }
        long needed = facts.sourceFacts().memoryBytes();
        return List.of(there().memory()
                .map(memory -> {
                    long free = Math.max(0, memory.available() - promisedBytes);
                    if (needed > memory.total()) {
                        return MigrationFinding.MEMORY_SHORT.neededToStart(
                                plan.options(), host(), new Size(needed), new Size(memory.total()));
                    }
                    return (needed > free ? MigrationFinding.MEMORY_TIGHT : MigrationFinding.MEMORY_FITS)
                            .of(host(), new Size(needed), new Size(free));
                })
                .orElseGet(() -> MigrationFinding.MEMORY_UNKNOWN.of(host())));
    }

    List<Finding> networks() {
        List<Finding> found = facts.sourceFacts().devices("interface").stream()
                .flatMap(nic -> plug(nic).stream())
                .distinct()
                .toList();
        return found.isEmpty() ? List.of(MigrationFinding.NO_NETWORKS.of()) : found;
    }

    private Optional<Finding> plug(XmlElement nic) {
        return NetworkName.of(nic)
                .map(plan.options()::networkFor)
                .map(wanted -> wanted.bridge() ? bridge(nic, wanted.name()) : network(wanted.name()));
    }

    private Finding network(String name) {
        Optional<Map<String, Boolean>> listed = there().networks().virtual();
        MigrationFinding remark = listed.map(all -> {
                    if (!all.containsKey(name)) {
                        return MigrationFinding.NETWORK_MISSING;
                    }
                    return all.getOrDefault(name, false)
                            ? MigrationFinding.NETWORK_PRESENT
                            : MigrationFinding.NETWORK_INACTIVE;
                })
                .orElse(MigrationFinding.NETWORK_UNKNOWN);
        return remark.neededToStart(plan.options(), host(), name)
                .fixedBy(Fix.Change.START_NETWORK.of(name), remark == MigrationFinding.NETWORK_INACTIVE)
                .fixedBy(
                        Fix.Change.CREATE_DEFAULT_NETWORK.of(name),
                        remark == MigrationFinding.NETWORK_MISSING
                                && name.equals(NewNetwork.DEFAULT)
                                && there().networks().canCreate());
    }

    private Finding bridge(XmlElement nic, String name) {
        Destination.Networks networks = there().networks();
        // The host does not list Open vSwitch bridges.
        MigrationFinding absent =
                networks.allDevices() && nic.child("virtualport").isEmpty()
                        ? MigrationFinding.BRIDGE_MISSING
                        : MigrationFinding.BRIDGE_UNKNOWN;
        return (networks.devices().contains(name) ? MigrationFinding.BRIDGE_PRESENT : absent)
                .neededToStart(plan.options(), host(), name);
    }

    static Set<String> hostCpu(XmlElement capabilities) {
        return capabilities
                .child("host", "cpu")
                .filter(cpu -> cpu.child("model").isPresent())
                .stream()
                .flatMap(cpu -> Stream.of("model", "vendor", "feature").flatMap(name -> cpu.children(name).stream()))
                .map(XmlElement::toTidyXml)
                .collect(Collectors.toSet());
    }

    private static MigrationFinding byAnswer(
            HostAnswer answer, MigrationFinding yes, MigrationFinding no, MigrationFinding unknown) {
        return switch (answer.kind()) {
            case YES -> yes;
            case NO, UNSAFE -> no;
            case UNKNOWN -> unknown;
        };
    }

    private Optional<Destination.Resident> twin() {
        return there().residents().stream()
                .filter(other -> other.uuid().equals(plan.domain().uuid()))
                .findFirst();
    }

    private Destination there() {
        return facts.destination();
    }

    private String host() {
        return there().host();
    }
}
