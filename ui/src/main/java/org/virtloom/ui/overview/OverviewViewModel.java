package org.virtloom.ui.overview;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.common.Units;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;

/** The selected machine at a glance. */
public final class OverviewViewModel {
    /** A caption and its value. */
    public record Fact(String caption, String value) {}

    private final Selection selection;

    public OverviewViewModel(Selection selection) {
        this.selection = selection;
    }

    public ObservableValue<List<Fact>> identity() {
        return selection.derive(OverviewViewModel::identity, List.of());
    }

    public ObservableValue<List<Fact>> system() {
        return selection.derive(
                machine -> machine.outline().map(OverviewViewModel::system).orElse(List.of()), List.of());
    }

    public ObservableValue<List<Fact>> devices() {
        return selection.derive(
                machine -> machine.outline().map(OverviewViewModel::devices).orElse(List.of()), List.of());
    }

    private static List<Fact> identity(MachineViewModel machine) {
        Domain domain = machine.domain();
        return known(
                new Fact(Messages.get("overview.name"), domain.name()),
                new Fact(
                        Messages.get("overview.title"),
                        machine.outline().map(DomainOutline::title).orElse("")),
                new Fact(
                        Messages.get("overview.description"),
                        machine.outline().map(DomainOutline::description).orElse("")),
                new Fact(Messages.get("overview.uuid"), domain.uuid().toString()),
                new Fact(Messages.get("overview.id"), domain.id() < 0 ? "" : Integer.toString(domain.id())),
                new Fact(
                        Messages.get("overview.definition"),
                        domain.persistent() ? "" : Messages.get("overview.transient")));
    }

    private static List<Fact> system(DomainOutline outline) {
        return known(
                new Fact(
                        Messages.get("overview.vcpus"),
                        upTo(Integer.toString(outline.vcpus()), Integer.toString(outline.maximumVcpus()))),
                new Fact(
                        Messages.get("overview.memory"),
                        upTo(Units.bytes((double) outline.memoryBytes()), Units.bytes((double)
                                outline.maximumMemoryBytes()))),
                new Fact(
                        Messages.get("overview.hypervisor"),
                        outline.hypervisor().toUpperCase(Locale.ROOT)),
                new Fact(Messages.get("overview.architecture"), outline.architecture()),
                new Fact(Messages.get("overview.machineType"), outline.machineType()),
                new Fact(Messages.get("overview.firmware"), outline.uefi() ? Messages.get("overview.uefi") : ""));
    }

    private static List<Fact> devices(DomainOutline outline) {
        List<Fact> facts = new ArrayList<>();
        outline.disks()
                .forEach(disk -> facts.add(new Fact(
                        disk.target(), disk.source().isEmpty() ? Messages.get("overview.noMedium") : disk.source())));
        outline.interfaces().forEach(nic -> facts.add(new Fact(nic.mac(), (nic.type() + " " + nic.source()).strip())));
        return facts.isEmpty() ? List.of(new Fact(Messages.get("overview.noDevices"), "")) : facts;
    }

    private static String upTo(String current, String maximum) {
        return current.equals(maximum) ? current : Messages.get("overview.upTo", current, maximum);
    }

    private static List<Fact> known(Fact... facts) {
        return Stream.of(facts).filter(fact -> !fact.value().isEmpty()).toList();
    }
}
