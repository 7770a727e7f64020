package org.virtloom.ui.host.networks;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.api.host.HostInterfaces;
import org.virtloom.connection.api.network.Networks;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.network.AddressPlan;
import org.virtloom.model.network.HostInterface;
import org.virtloom.model.network.NetworkChange;
import org.virtloom.model.network.Subnet;
import org.virtloom.model.network.VirtualNetwork;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.host.items.HostJob;
import org.virtloom.ui.host.items.HostReading;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.host.items.ObjectStateText;
import org.virtloom.ui.host.items.XmlForms;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Tone;

/** A host's virtual networks, and what can be done with them as a whole. */
public final class NetworksViewModel {
    /** A network, and what else has its addresses. */
    public record Row(VirtualNetwork network, List<String> overlaps) {
        ObjectState standing() {
            return network.standing();
        }
    }

    private static final String TEMPLATE = """
            <network>
              <name>new-network</name>
              <forward mode='bridge'>
                <interface dev='eth0'/>
              </forward>
            </network>
            """;

    private final HostScope scope;
    private final HostReading<List<VirtualNetwork>> networks;
    // Read apart, since each interface takes a round trip of its own.
    private final HostReading<List<HostInterface>> interfaces;
    private final ItemsViewModel<Row> table;
    private final ObservableValue<Optional<VirtualNetwork>> selected;

    public NetworksViewModel(HostScope scope) {
        this.scope = scope;
        scope.follow((driver, changed) -> new Networks(driver).watch(changed));
        networks = HostReading.following(scope, driver -> new Networks(driver).list());
        interfaces = HostReading.following(scope, driver -> new HostInterfaces(driver).listIfOffered());
        table = new ItemsViewModel<Row>("networks", scope, row -> row.network().name())
                .selectingFirst()
                .column(
                        Messages.get("resources.name"),
                        150,
                        row -> row.network().name())
                .column(ObjectStateText.stateColumn(Row::standing))
                .column(
                        Messages.get("networks.modeColumn"),
                        90,
                        row -> row.network().modeInWords().toString())
                .column(
                        Messages.get("networks.device"),
                        100,
                        row -> row.network().bridge())
                .column(ItemsViewModel.Column.text(
                                Messages.get("networks.addresses"), 400, NetworksViewModel::addresses)
                        .toned(row -> row.overlaps().isEmpty() ? Tone.NEUTRAL : Tone.WARNING))
                .column(ObjectStateText.autostartColumn(Row::standing));
        selected = table.selected().map(row -> row.map(Row::network));
        networks.changed().changes().subscribe(unused -> showRows());
        interfaces.changed().listen(this::showRows);
        addActions();
    }

    public ItemsViewModel<Row> table() {
        return table;
    }

    HostScope scope() {
        return scope;
    }

    ObservableValue<Optional<VirtualNetwork>> selected() {
        return selected;
    }

    /** Changes a network as a job; the future completes on the UI thread. */
    CompletableFuture<?> update(VirtualNetwork network, String title, List<NetworkChange> changes) {
        ObjectState standing = network.standing();
        String outcome = !standing.active()
                ? Messages.get("networks.appliedSaved")
                : standing.persistent() ? Messages.get("networks.appliedBoth") : Messages.get("networks.appliedLive");
        return scope.start(
                new HostJob(
                        Messages.get("edit.formTitle", network.name(), title),
                        outcome,
                        changes.stream()
                                .map(change -> change.virshCommand(network))
                                .toList()),
                driver -> new Networks(driver).update(network, changes));
    }

    private AddressPlan plan(List<HostInterface> known) {
        return new AddressPlan(networks.value().orElse(List.of()), known);
    }

    private void showRows() {
        AddressPlan plan = plan(interfaces.value().orElse(List.of()));
        table.show(
                plan.networks().stream()
                        .map(network -> new Row(network, plan.overlapping(network)))
                        .toList(),
                networks.blank(Messages.get("networks.word")),
                Messages.get("networks.none"));
    }

    // The form proposes addresses that no interface has, so it waits for those.
    private void askForNewNetwork() {
        Consumer<List<HostInterface>> open =
                known -> scope.prompts().fill(new NewNetworkForm(scope, plan(known)).form(table::select));
        interfaces
                .value()
                .ifPresentOrElse(
                        open,
                        () -> scope.ask(
                                Messages.get("networks.new"),
                                driver -> new HostInterfaces(driver).listIfOffered(),
                                open));
    }

    private void addActions() {
        Command xml = table.onSelected(
                "network-xml",
                Messages.get("resources.xml"),
                row -> "",
                row -> new XmlForms(scope)
                        .edit(
                                row.network().name(),
                                Networks.document(row.network()),
                                "net-define",
                                row.standing().active() ? Messages.get("networks.xmlNote") : ""));
        table.opening(xml)
                .action(
                        ItemsViewModel.Look.ADD,
                        table.change("new-network", Messages.get("networks.new"), () -> "", this::askForNewNetwork))
                .action(
                        ItemsViewModel.Look.START,
                        table.changeSelected(
                                "start-network",
                                Messages.get("resources.start"),
                                row -> ObjectStateText.unlessStopped(row.standing()),
                                row -> start(row.network())))
                .action(
                        ItemsViewModel.Look.STOP,
                        table.changeSelected(
                                "stop-network",
                                Messages.get("resources.stop"),
                                row -> ObjectStateText.unlessActive(row.standing()),
                                row -> stop(row.network())))
                .action(ItemsViewModel.Look.XML, xml)
                .action(
                        ItemsViewModel.Look.DELETE,
                        table.changeSelected(
                                "delete-network",
                                Messages.get("resources.delete"),
                                row -> "",
                                row -> delete(row.network())))
                .action(
                        ItemsViewModel.Look.MORE,
                        table.changeSelected(
                                "network-autostart",
                                Messages.get("resources.toggleAutostart"),
                                row -> ObjectStateText.unlessPersistent(row.standing()),
                                row -> toggleAutostart(row.network())))
                .action(
                        ItemsViewModel.Look.MORE,
                        table.change(
                                "define-network",
                                Messages.get("resources.fromXml"),
                                () -> "",
                                () -> new XmlForms(scope)
                                        .define(
                                                Messages.get("networks.define"),
                                                TEMPLATE,
                                                "net-define",
                                                document -> table.all().stream()
                                                        .anyMatch(row -> document.childText("name")
                                                                .equals(Optional.of(row.network()
                                                                        .name()))),
                                                (driver, text) -> new Networks(driver).define(text))));
    }

    private void start(VirtualNetwork network) {
        scope.run(
                HostJob.of(
                        Messages.get("networks.start", network.name()),
                        Messages.get("resources.started"),
                        "net-start",
                        "--network",
                        network.name()),
                driver -> new Networks(driver).start(network));
    }

    private void toggleAutostart(VirtualNetwork network) {
        boolean on = !network.standing().autostart();
        scope.run(
                ObjectStateText.autostartJob("net", network.name(), on),
                driver -> new Networks(driver).setAutostart(network, on));
    }

    private void stop(VirtualNetwork network) {
        Runnable stop = () -> scope.run(
                HostJob.of(
                        Messages.get("networks.stop", network.name()),
                        Messages.get("resources.stoppedDone"),
                        "net-destroy",
                        "--network",
                        network.name()),
                driver -> new Networks(driver).stop(network));
        String consequence = (cutOff(network) + " "
                        + (network.standing().persistent() ? "" : Messages.get("resources.transientGoes")))
                .strip();
        if (consequence.isEmpty()) {
            stop.run();
        } else {
            scope.prompts()
                    .confirm(
                            new Prompts.Question(
                                    Messages.get("networks.stopQuestion", network.name()),
                                    consequence,
                                    Messages.get("resources.stop")),
                            stop);
        }
    }

    private void delete(VirtualNetwork network) {
        List<String> users = Attachment.to(network, scope.host()).stream()
                .map(Attachment::machine)
                .distinct()
                .toList();
        String consequence = Stream.of(
                        Messages.get("networks.deleteText"),
                        users.isEmpty() ? "" : Messages.get("networks.neededBy", Listing.of(users)),
                        cutOff(network))
                .filter(text -> !text.isEmpty())
                .collect(Collectors.joining(" "));
        scope.prompts()
                .confirm(
                        new Prompts.Question(
                                Messages.get("networks.deleteQuestion", network.name()),
                                consequence,
                                Messages.get("resources.deleteButton")),
                        () -> scope.run(
                                new HostJob(
                                                Messages.get("networks.delete", network.name()),
                                                Messages.get("resources.deleted"),
                                                List.of())
                                        .thenIf(network.standing().active(), "net-destroy", "--network", network.name())
                                        .thenIf(
                                                network.standing().persistent(),
                                                "net-undefine",
                                                "--network",
                                                network.name()),
                                driver -> new Networks(driver).delete(network)));
    }

    private String cutOff(VirtualNetwork network) {
        List<String> running = Attachment.to(network, scope.host()).stream()
                .filter(Attachment::running)
                .map(Attachment::machine)
                .distinct()
                .toList();
        if (!running.isEmpty()) {
            return Messages.get("networks.cutOff", Listing.of(running));
        }
        boolean unread = scope.host().machines().stream()
                .anyMatch(machine -> machine.outline().isEmpty());
        return unread ? Messages.get("networks.mayCutOff") : "";
    }

    private static String addresses(Row row) {
        String subnets = row.network().subnets().stream().map(Subnet::toString).collect(Collectors.joining(", "));
        return row.overlaps().isEmpty()
                ? subnets
                : Messages.get("networks.overlapsIn", subnets, Listing.of(row.overlaps()));
    }
}
