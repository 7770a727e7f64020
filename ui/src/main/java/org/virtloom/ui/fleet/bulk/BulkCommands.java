package org.virtloom.ui.fleet.bulk;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Words;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.settings.SettingsStore;

/** What can be done to all the selected machines at once. */
public final class BulkCommands {
    private final Selection selection;
    private final JobsViewModel jobs;
    private final Dialogs dialogs;
    private final SettingsStore settings;
    private final Set<Object> open = new HashSet<>();

    public BulkCommands(Selection selection, JobsViewModel jobs, Dialogs dialogs, SettingsStore settings) {
        this.settings = settings;
        this.selection = selection;
        this.jobs = jobs;
        this.dialogs = dialogs;
    }

    public Command lifecycle(LifecycleAction action) {
        String label = action == LifecycleAction.ENABLE_AUTOSTART || action == LifecycleAction.DISABLE_AUTOSTART
                ? Messages.of("fleet.bulk.action", action)
                : Messages.of("lifecycle.action", action);
        return command("bulk-" + Words.of(action).replace('_', '-'), label + "…", () -> BulkAction.of(action, label));
    }

    public Command snapshot() {
        return command(
                "bulk-snapshot", Messages.get("fleet.bulk.snapshot") + "…", () -> BulkAction.snapshot(jobs.now()));
    }

    public Command backUp() {
        return command(
                "bulk-backup", Messages.get("plans.bulk.backUp") + "…", () -> BulkAction.backUp(selection.all()));
    }

    /** Starts or shuts down one machine after the other. */
    public Command inOrder(boolean starting) {
        return forSelection(
                starting ? "start-in-order" : "shut-down-in-order",
                (starting ? Messages.get("order.start") : Messages.get("order.shutDown")) + "…",
                () -> showOrder(new OrderViewModel(
                        new OrderOptions(starting, settings), selection.all(), jobs, this::showOrder)));
    }

    /** One machine's tags are edited as a list. */
    public Command tag() {
        Command many = command("tag", Messages.get("fleet.tags.command"), BulkAction::tag);
        return new Command(
                many.id(),
                many.label(),
                many.obstacle(),
                () -> selection.get().ifPresentOrElse(machine -> dialogs.fill(TagForm.of(machine, jobs)), many::run));
    }

    private Command command(String id, String label, Supplier<BulkAction> action) {
        return forSelection(id, label, () -> show(new BulkViewModel(action.get(), selection.all(), jobs, this::show)));
    }

    private Command forSelection(String id, String label, Runnable action) {
        ObservableValue<String> obstacle = selection
                .changed()
                .changes()
                .map(unused -> selection.all().isEmpty()
                        ? Messages.get("machines.obstacle.none")
                        : selection.get().map(MachineViewModel::changeObstacle).orElse(""));
        return new Command(id, label, obstacle, action);
    }

    private void showOrder(OrderViewModel model) {
        if (open.add(model)) {
            OrderDialog.show(dialogs, model).onClosed(() -> open.remove(model));
        }
    }

    private void show(BulkViewModel model) {
        if (open.add(model)) {
            BulkDialog.show(dialogs, model).onClosed(() -> open.remove(model));
        }
    }
}
