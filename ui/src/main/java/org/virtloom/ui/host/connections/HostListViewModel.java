package org.virtloom.ui.host.connections;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.collections.ObservableList;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.uri.Transport;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostEntry;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MovedMachines;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.settings.SavedConnection;

/** The connection list's selection, and what can be done with it. No host selected means all hosts. */
public final class HostListViewModel {
    private final FleetViewModel fleet;
    private final Prompts prompts;
    private final Consumer<DiagnosisViewModel> openDiagnosis;
    private final Consumer<ConnectionFormViewModel> openForm;
    private final ObjectProperty<Optional<HostViewModel>> selected = new SimpleObjectProperty<>(Optional.empty());
    private final Signal changed = new Signal();

    public HostListViewModel(
            FleetViewModel fleet,
            Prompts prompts,
            Consumer<ConnectionFormViewModel> openForm,
            Consumer<DiagnosisViewModel> openDiagnosis) {
        this.openDiagnosis = openDiagnosis;
        this.fleet = fleet;
        this.prompts = prompts;
        this.openForm = openForm;
        fleet.changed().listen(() -> {
            select(selected.get().filter(fleet.hosts()::contains));
            changed.fire();
        });
        selected.subscribe((before, after) -> changed.fire());
    }

    public ObservableList<HostViewModel> hosts() {
        return fleet.hosts();
    }

    public ObservableValue<Optional<HostViewModel>> selected() {
        return selected;
    }

    /** The host that commands are for: the selected one, or the only one. */
    public Optional<HostViewModel> current() {
        return selected.get()
                .or(() -> fleet.hosts().stream()
                        .findFirst()
                        .filter(only -> fleet.hosts().size() == 1));
    }

    public void select(Optional<HostViewModel> host) {
        if (!host.equals(selected.get())) {
            selected.set(host);
        }
    }

    public Signal changed() {
        return changed;
    }

    public int machineCount() {
        return fleet.hosts().stream().mapToInt(host -> host.machines().size()).sum();
    }

    public Command add() {
        return Command.always(
                "add-connection",
                Messages.get("hosts.add"),
                () -> openForm.accept(ConnectionFormViewModel.forNew(fleet, this::selectTarget)));
    }

    public Command connect() {
        return onHost(
                "connect",
                Messages.get("hosts.connect"),
                host -> host.isOpen() && !host.is(ConnectionState.LOST) ? Messages.get("hosts.obstacle.connected") : "",
                HostViewModel::connect);
    }

    public Command disconnect() {
        return onHost(
                "disconnect",
                Messages.get("hosts.disconnect"),
                host -> host.isOpen() ? "" : Messages.get("hosts.obstacle.disconnected"),
                HostViewModel::disconnect);
    }

    public Command diagnose() {
        return onHost(
                "diagnose",
                Messages.get("diagnosis.command"),
                host -> "",
                host -> diagnose(host).run());
    }

    public Command diagnose(HostViewModel host) {
        return Command.always(
                "diagnose",
                Messages.get("diagnosis.command"),
                () -> openDiagnosis.accept(new DiagnosisViewModel(host)));
    }

    public Command edit() {
        return onHost(
                "edit-connection",
                Messages.get("hosts.edit"),
                HostListViewModel::demoObstacle,
                host -> openForm.accept(ConnectionFormViewModel.forHost(fleet, host, this::selectTarget)));
    }

    public Command remove() {
        return onHost(
                "remove-connection",
                Messages.get("hosts.remove"),
                HostListViewModel::removalObstacle,
                host -> prompts.confirm(
                        new Prompts.Question(
                                Messages.get("hosts.removeTitle", host.name()),
                                Messages.get("hosts.removeText"),
                                Messages.get("hosts.removeButton")),
                        () -> fleet.remove(host)));
    }

    public Command toggleReadOnly() {
        return onHost("read-only", Messages.get("hosts.readOnly"), host -> "", host -> {
            SavedConnection now = host.entry().connection();
            fleet.mark(host, new SavedConnection(now.target(), now.name(), now.autoConnect(), !now.readOnly()));
        });
    }

    public Command toggleAutoConnect() {
        return onHost("auto-connect", Messages.get("hosts.autoConnect"), HostListViewModel::demoObstacle, host -> {
            SavedConnection now = host.entry().connection();
            fleet.save(now.target(), new SavedConnection(now.target(), now.name(), !now.autoConnect(), now.readOnly()));
        });
    }

    public ObservableValue<Boolean> isMarked(Predicate<SavedConnection> mark) {
        return changed.changes()
                .map(unused -> current()
                        .filter(host -> mark.test(host.entry().connection()))
                        .isPresent());
    }

    /** One-word labels that describe a host. */
    public static List<String> tags(HostViewModel host) {
        HostEntry entry = host.entry();
        List<String> tags = new ArrayList<>();
        if (host.uri().filter(LibvirtUri::isInsecure).isPresent()) {
            tags.add(Messages.get("hosts.tag.insecure"));
        }
        if (entry.origin() == HostEntry.Origin.ALIAS) {
            tags.add(Messages.get("hosts.tag.alias"));
        }
        if (entry.isDefault()) {
            tags.add(Messages.get("hosts.tag.default"));
        }
        if (entry.isSimulated()) {
            tags.add(Messages.get("hosts.tag.simulated"));
        }
        if (host.isReadOnly()) {
            tags.add(Messages.get("hosts.tag.readOnly"));
        }
        return tags;
    }

    /** The line under a host's name. */
    public static String address(HostViewModel host) {
        boolean moved = host.isOpen() && !host.uri().equals(host.entry().uri());
        return moved
                ? Messages.get(
                        "hosts.stillOn", host.uri().map(LibvirtUri::toString).orElse(""))
                : host.entry().address();
    }

    /** All that is known of a host, for its tooltip and for screen readers. */
    public static String description(HostViewModel host) {
        List<String> lines = new ArrayList<>(List.of(
                host.name(),
                address(host),
                Messages.of("hosts.state", host.state().getValue())));
        host.problem().ifPresent(problem -> lines.add(problem.cause().toString()));
        host.uri()
                .filter(LibvirtUri::isInsecure)
                .map(HostListViewModel::insecurity)
                .ifPresent(lines::add);
        host.info()
                .filter(info -> host.is(ConnectionState.CONNECTED))
                .ifPresent(info -> lines.add(Messages.get(
                        "hosts.info",
                        info.hostName(),
                        info.cpus(),
                        Units.bytes((double) info.memoryBytes()),
                        info.libvirtVersion())));
        return String.join("\n", lines);
    }

    static String insecurity(LibvirtUri uri) {
        return uri.transport() == Transport.TCP
                ? Messages.get("hosts.insecure.plain")
                : Messages.get("hosts.insecure.unverified");
    }

    private void selectTarget(String target) {
        select(fleet.host(target));
    }

    private static String demoObstacle(HostViewModel host) {
        return host.entry().origin() == HostEntry.Origin.DEMO ? Messages.get("hosts.obstacle.demo") : "";
    }

    private static String removalObstacle(HostViewModel host) {
        return switch (host.entry().origin()) {
            case ALIAS -> Messages.get("hosts.obstacle.alias");
            case DEFAULT -> Messages.get("hosts.obstacle.default");
            case DEMO, SAVED, TEMPORARY -> demoObstacle(host);
        };
    }

    private Command onHost(
            String id, String label, Function<HostViewModel, String> obstacle, Consumer<HostViewModel> action) {
        ObservableValue<String> reason =
                changed.changes().map(unused -> current().map(obstacle).orElse(Messages.get("hosts.obstacle.none")));
        return new Command(id, label, reason, () -> current().ifPresent(action));
    }

    public MovedMachines moves() {
        return fleet.moves();
    }
}
