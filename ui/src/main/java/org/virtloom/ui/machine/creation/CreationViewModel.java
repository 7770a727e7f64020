package org.virtloom.ui.machine.creation;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import javafx.application.Platform;
import javafx.beans.binding.Bindings;
import javafx.beans.property.ObjectProperty;
import javafx.beans.property.SimpleObjectProperty;
import javafx.beans.value.ObservableValue;
import javafx.util.Subscription;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.model.creation.CloneSource;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.FleetViewModel;
import org.virtloom.ui.fleet.HostViewModel;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Blank;
import org.virtloom.ui.kit.Command;

/** When a machine can be made, cloned or deleted, and what follows. */
final class CreationViewModel {
    private final FleetViewModel fleet;
    private final JobsViewModel jobs;
    private final Selection selection;

    CreationViewModel(FleetViewModel fleet, JobsViewModel jobs, Selection selection) {
        this.fleet = fleet;
        this.jobs = jobs;
        this.selection = selection;
    }

    List<HostViewModel> writableHosts() {
        return fleet.hosts().stream()
                .filter(host -> host.is(ConnectionState.CONNECTED) && !host.isReadOnly())
                .toList();
    }

    boolean isSelected(MachineViewModel machine) {
        return selection.all().equals(List.of(machine));
    }

    /** It opens on the selected host, or else on that of the selected machine. */
    Command create(ObservableValue<Optional<HostViewModel>> selectedHost, Consumer<HostViewModel> open) {
        return new Command(
                "new-machine",
                Messages.get("creation.command"),
                fleet.changed()
                        .changes()
                        .map(unused -> writableHosts().isEmpty() ? Messages.get("creation.noHost") : ""),
                () -> open.accept(selectedHost
                        .getValue()
                        .or(() -> selection.get().map(MachineViewModel::host))
                        .filter(writableHosts()::contains)
                        .orElse(writableHosts().get(0))));
    }

    Command cloneMachine(Consumer<MachineViewModel> open) {
        return onMachine(
                "clone-machine",
                Messages.get("cloning.command"),
                machine -> machine.domain().state().isActive() ? Messages.get("cloning.running") : "",
                open);
    }

    Command delete(Consumer<MachineViewModel> open) {
        return onMachine("delete-machine", Messages.get("resources.delete"), machine -> "", open);
    }

    /**
     * Returns the placeholder to show until {@code then} gets the machine's disks. It is not called once {@code wanted}
     * is false.
     */
    ObservableValue<Optional<Blank>> survey(
            MachineViewModel machine, BooleanSupplier wanted, Consumer<CloneSource> then) {
        ObjectProperty<Optional<Blank>> blank = new SimpleObjectProperty<>(
                Optional.of(Blank.of(Blank.Kind.LOADING, Messages.get("cloning.reading"), "")));
        Futures.whenDone(
                machine.host().preview(MachineQueries.cloneSource(machine.domain()), wanted),
                Runnable::run,
                source -> {
                    if (wanted.getAsBoolean()) {
                        then.accept(source);
                    }
                },
                failure -> blank.set(Optional.of(unreadable(Failures.of(failure)))));
        return blank;
    }

    private static Blank unreadable(Failure failure) {
        return new Blank(
                Blank.Kind.FAILED,
                Messages.get("cloning.unreadable"),
                failure.cause().toString(),
                failure.detail(),
                List.of());
    }

    /** The host reports a new machine a moment after it was defined. */
    static void whenListed(HostViewModel host, UUID uuid, Consumer<MachineViewModel> then) {
        Subscription[] waiting = {Subscription.EMPTY};
        Runnable look = () -> host.machines().stream()
                .filter(machine -> machine.domain().uuid().equals(uuid))
                .findFirst()
                .ifPresent(machine -> {
                    waiting[0].unsubscribe();
                    Platform.runLater(() -> then.accept(machine));
                });
        waiting[0] = host.changed().listen(look);
        look.run();
    }

    private Command onMachine(
            String id, String label, Function<MachineViewModel, String> obstacle, Consumer<MachineViewModel> open) {
        return new Command(
                id,
                label,
                Bindings.createStringBinding(
                        () -> selection.obstacle(machine -> Stream.of(
                                        machine.changeObstacle(),
                                        jobs.isBusy(machine) ? Messages.get("machines.obstacle.busy") : "",
                                        obstacle.apply(machine))
                                .filter(text -> !text.isEmpty())
                                .findFirst()
                                .orElse("")),
                        selection.changed().changes(),
                        jobs.changed().changes()),
                () -> selection.get().ifPresent(open));
    }
}
