package org.virtloom.ui.shell;

import java.util.Optional;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostBlanks;
import org.virtloom.ui.fleet.HostEntry;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.host.connections.HostListViewModel;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;

/** The main window's placeholder while there is no machine to list, and the commands for the demo. */
public final class ShellViewModel {
    private final FleetViewModel fleet;
    private final HostListViewModel hosts;

    public ShellViewModel(FleetViewModel fleet, HostListViewModel hosts) {
        this.fleet = fleet;
        this.hosts = hosts;
    }

    public ObservableValue<Optional<Blank>> blank(Command leaveMaintenance) {
        return fleet.moves()
                .changed()
                .changes()
                .flatMap(moved -> hosts.changed()
                        .changes()
                        .map(unused -> hosts.selected()
                                .getValue()
                                .map(host -> ofSelectedHost(host, leaveMaintenance))
                                .orElseGet(this::ofAllHosts)));
    }

    public ObservableValue<Boolean> inDemo() {
        return fleet.changed().changes().map(unused -> fleet.hasDemo());
    }

    public Command tryDemo() {
        return new Command(
                "try-demo",
                Messages.get("shell.tryDemo"),
                inDemo().map(running -> running ? Messages.get("shell.demoRunning") : ""),
                () -> {
                    hosts.select(Optional.empty());
                    fleet.startDemo();
                });
    }

    public Command leaveDemo() {
        return Command.always("leave-demo", Messages.get("shell.leaveDemo"), fleet::stopDemo);
    }

    private Optional<Blank> ofHost(HostViewModel host) {
        if (!host.machines().isEmpty()) {
            return Optional.empty();
        }
        Blank empty = Blank.of(
                Blank.Kind.EMPTY, Messages.get("shell.noMachines"), Messages.get("shell.noMachinesOn", host.name()));
        return Optional.of(HostBlanks.of(host)
                .map(blank -> blank.kind() == Blank.Kind.FAILED ? blank.with(hosts.diagnose(host)) : blank)
                .orElse(empty));
    }

    private Optional<Blank> ofSelectedHost(HostViewModel host, Command leaveMaintenance) {
        int away = fleet.moves().awayFrom(host).size();
        return ofHost(host)
                .map(blank -> blank.kind() == Blank.Kind.EMPTY && away > 0
                        ? Blank.of(
                                Blank.Kind.EMPTY,
                                Messages.get("shell.inMaintenance", host.name()),
                                Messages.get("shell.machinesAway", away),
                                leaveMaintenance)
                        : blank);
    }

    private Optional<Blank> ofAllHosts() {
        if (hosts.machineCount() > 0) {
            return Optional.empty();
        }
        Optional<HostViewModel> telling = Stream.of(
                        ConnectionState.CONNECTING,
                        ConnectionState.FAILED,
                        ConnectionState.LOST,
                        ConnectionState.CONNECTED)
                .flatMap(state -> fleet.hosts().stream().filter(host -> host.is(state)))
                .findFirst()
                .or(() -> hosts.current().filter(only -> only.entry().origin() != HostEntry.Origin.ALIAS));
        if (telling.isPresent()) {
            return ofHost(telling.get());
        }
        if (fleet.hosts().stream().anyMatch(host -> host.entry().origin() != HostEntry.Origin.ALIAS)) {
            return Optional.of(Blank.of(
                    Blank.Kind.OFFLINE,
                    Messages.get("shell.nothingConnected"),
                    Messages.get("shell.nothingConnectedText")));
        }
        Command add = Command.always("welcome-add", Messages.get("shell.welcomeAdd"), hosts.add()::run);
        String text =
                fleet.hosts().isEmpty() ? Messages.get("shell.welcomeText") : Messages.get("shell.welcomeAliases");
        return Optional.of(Blank.of(Blank.Kind.WELCOME, Messages.get("shell.welcome"), text, add, tryDemo()));
    }
}
