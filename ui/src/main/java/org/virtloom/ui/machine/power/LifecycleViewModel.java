package org.virtloom.ui.machine.power;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.operation.power.ChangePower;
import org.virtloom.connection.operation.power.ShutDownMachine;
import org.virtloom.connection.operation.power.WriteMemory;
import org.virtloom.model.domain.DomainOutline;
import org.virtloom.model.domain.DomainState;
import org.virtloom.model.domain.GuestKind;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.machine.guest.GuestViewModel;
import org.virtloom.ui.settings.SettingsStore;

/** Starting, stopping and saving the selected machine. Each action becomes a job. */
public final class LifecycleViewModel {
    private static final Set<LifecycleAction> FOR_MANY = EnumSet.of(
            LifecycleAction.START,
            LifecycleAction.PAUSE,
            LifecycleAction.RESUME,
            LifecycleAction.SHUT_DOWN,
            LifecycleAction.REBOOT,
            LifecycleAction.FORCE_OFF,
            LifecycleAction.SAVE);

    private final Selection selection;
    private final JobsViewModel jobs;
    private final SettingsStore settings;
    private final Prompts prompts;
    private final GuestViewModel guest;
    private final MemoryFileForms files;
    private final Function<LifecycleAction, Command> forMany;

    public LifecycleViewModel(
            Selection selection,
            JobsViewModel jobs,
            SettingsStore settings,
            Prompts prompts,
            Function<LifecycleAction, Command> forMany) {
        this.forMany = forMany;
        this.selection = selection;
        this.jobs = jobs;
        this.settings = settings;
        this.prompts = prompts;
        guest = new GuestViewModel(selection, jobs, prompts);
        files = new MemoryFileForms(jobs);
    }

    public Command command(LifecycleAction action) {
        return new Command(
                Words.of(action).replace('_', '-'),
                Messages.of("lifecycle.action", action),
                obstacle(action)
                        .flatMap(
                                single -> selection.changed().changes().map(unused -> isForMany(action) ? "" : single)),
                () -> {
                    if (isForMany(action)) {
                        forMany.apply(action).run();
                    } else {
                        request(action);
                    }
                });
    }

    public Command shutDownAndStart() {
        return new Command(
                "shut-down-and-start",
                Messages.get("lifecycle.restart.action"),
                guest.obstacle(machine -> machine.isHung()
                        ? Messages.get("machines.obstacle.hung")
                        : obstacle(machine, ShutDownMachine.obstacle(machine.domain()), true)),
                () -> selection
                        .get()
                        .ifPresent(machine -> jobs.start(
                                machine, new ShutDownMachine(machine.connection(), machine.domain(), true))));
    }

    public Command toggleAutostart() {
        return new Command(
                "autostart",
                Messages.get("lifecycle.autostart"),
                obstacle(LifecycleAction.ENABLE_AUTOSTART),
                () -> request(
                        autostarts().getValue()
                                ? LifecycleAction.DISABLE_AUTOSTART
                                : LifecycleAction.ENABLE_AUTOSTART));
    }

    public Command saveToFile() {
        return formCommand(
                "save-to-file",
                Messages.get("lifecycle.save.action"),
                machine -> obstacle(machine, WriteMemory.obstacle(machine.domain(), false), true),
                files::save);
    }

    /** Any selected machine identifies the host, even one that has disappeared because it was saved. */
    public Command restoreFromFile() {
        return formCommand(
                "restore-from-file",
                Messages.get("lifecycle.restore.action"),
                machine -> {
                    if (!machine.host().is(ConnectionState.CONNECTED)) {
                        return Messages.get("machines.obstacle.offline");
                    }
                    return machine.host().isReadOnly() ? Messages.get("machines.obstacle.readOnly") : "";
                },
                files::restore);
    }

    /** Unlike saving, this also works on a guest that has crashed. */
    public Command dumpCore() {
        return formCommand(
                "dump-core",
                Messages.get("lifecycle.dump.action"),
                machine -> obstacle(machine, WriteMemory.obstacle(machine.domain(), true), true),
                files::dump);
    }

    /** Whether an action applies to the selection. Other obstacles are temporary, so their reason is shown instead. */
    public ObservableValue<Boolean> applies(LifecycleAction action) {
        return selection
                .changed()
                .changes()
                .map(unused -> isForMany(action)
                        || selection
                                .get()
                                .filter(machine ->
                                        action.obstacleFor(machine.kind()).isEmpty())
                                .filter(machine -> action.obstacle(machine.domain())
                                        .filter(LifecycleAction.Obstacle::isOfState)
                                        .isEmpty())
                                .isPresent());
    }

    /** False for an action that the selected kind of guest never has. */
    public ObservableValue<Boolean> suits(LifecycleAction action) {
        return selection.derive(machine -> action.obstacleFor(machine.kind()).isEmpty(), true);
    }

    /** Whether one guest is selected, and its kind has a feature. */
    public ObservableValue<Boolean> has(GuestKind.Feature feature) {
        return selection.derive(machine -> machine.kind().has(feature), false);
    }

    public ObservableValue<Boolean> isActiveWith(GuestKind.Feature feature) {
        return selection.derive(
                machine -> machine.domain().state().isActive() && machine.kind().has(feature), false);
    }

    public ObservableValue<Boolean> hasOneMachine() {
        return selection.derive(machine -> true, false);
    }

    public ObservableValue<Boolean> isActive() {
        return selection.derive(machine -> machine.domain().state().isActive(), false);
    }

    public ObservableValue<Boolean> autostarts() {
        return selection.derive(machine -> machine.domain().autostart(), false);
    }

    public ObservableValue<Boolean> hasMachine() {
        return selection.changed().changes().map(unused -> !selection.all().isEmpty());
    }

    public ObservableValue<Boolean> isPaused() {
        return selection.derive(machine -> machine.domain().state() == DomainState.PAUSED, false);
    }

    public GuestViewModel guest() {
        return guest;
    }

    public void dispose() {
        guest.dispose();
    }

    private boolean isForMany(LifecycleAction action) {
        return selection.all().size() > 1 && FOR_MANY.contains(action);
    }

    private Command formCommand(
            String id,
            String label,
            Function<MachineViewModel, String> obstacle,
            Function<MachineViewModel, FormViewModel> form) {
        return selection.needing(
                GuestKind.Feature.KERNEL,
                new Command(
                        id,
                        label,
                        guest.obstacle(obstacle),
                        () -> selection.get().map(form).ifPresent(prompts::fill)));
    }

    private ObservableValue<String> obstacle(LifecycleAction action) {
        return guest.obstacle(machine -> {
            if (!action.obstacleFor(machine.kind()).isEmpty()) {
                return action.obstacleFor(machine.kind()).toString();
            }
            // Force off stays available, since it ends a job that hangs. An NMI helps to find out why it hangs.
            boolean waitsForJobs = action != LifecycleAction.FORCE_OFF && action != LifecycleAction.INJECT_NMI;
            boolean lacksUefi = action == LifecycleAction.START_WITH_NEW_VARIABLES
                    && machine.outline().filter(DomainOutline::uefi).isEmpty();
            String own = obstacle(
                    machine,
                    action.obstacle(machine.domain())
                            .or(() -> Optional.of(LifecycleAction.Obstacle.NO_UEFI)
                                    .filter(unused -> lacksUefi)),
                    waitsForJobs);
            if (own.isEmpty() && machine.isHung() && action != LifecycleAction.FORCE_OFF) {
                return Messages.get("machines.obstacle.hung");
            }
            return own.isEmpty() && action.needsAgent() ? guest.obstacleToWork(machine) : own;
        });
    }

    private String obstacle(
            MachineViewModel machine, Optional<LifecycleAction.Obstacle> ofState, boolean waitsForJobs) {
        if (!machine.changeObstacle().isEmpty()) {
            return machine.changeObstacle();
        }
        return ofState.map(reason -> Messages.of("lifecycle.obstacle", reason))
                .orElse(waitsForJobs && jobs.isBusy(machine) ? Messages.get("machines.obstacle.busy") : "");
    }

    private void request(LifecycleAction action) {
        selection.get().ifPresent(machine -> {
            boolean vanishes = !machine.domain().persistent() && action.stops();
            // Always confirm a reset of the UEFI variables, since they cannot be recovered.
            boolean asks = action == LifecycleAction.START_WITH_NEW_VARIABLES
                    || ((action.isDestructive() || vanishes)
                            && settings.preferences().getValue().confirmDestructive());
            if (!asks) {
                perform(action, machine);
                return;
            }
            List<String> consequences = new ArrayList<>();
            if (action.isDestructive()) {
                consequences.add(Messages.of("lifecycle.consequence", action, machine.name()));
            }
            if (vanishes) {
                consequences.add(Messages.get("lifecycle.vanishes", machine.name()));
            }
            String title = Messages.of(
                    "lifecycle.question", action, machine.name(), machine.host().name());
            prompts.confirm(
                    new Prompts.Question(
                            title, String.join(" ", consequences), Messages.of("lifecycle.action", action)),
                    () -> perform(action, machine));
        });
    }

    private void perform(LifecycleAction action, MachineViewModel machine) {
        jobs.start(machine, new ChangePower(machine.connection(), machine.domain(), action));
    }
}
