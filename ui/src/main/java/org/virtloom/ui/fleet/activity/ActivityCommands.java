package org.virtloom.ui.fleet.activity;

import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import org.virtloom.connection.driver.Failures;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.ActivityLog;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.Selection;
import org.virtloom.ui.fleet.jobs.CsvExport;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Notices;
import org.virtloom.ui.kit.Prompts;
import org.virtloom.ui.kit.widgets.Dialogs;

/** The commands about Activity that are offered outside its page. */
public final class ActivityCommands {
    private static final double SHEET_WIDTH = 940;
    private static final double SHEET_HEIGHT = 440;

    private ActivityCommands() {}

    public static Command clear(ActivityLog log, Prompts prompts, Notices notices) {
        return Command.always(
                "clear-activity",
                Messages.get("activity.clear") + "…",
                () -> prompts.confirm(
                        new Prompts.Question(
                                Messages.get("activity.clear.question"),
                                Messages.get("activity.clear.consequence"),
                                Messages.get("activity.clear")),
                        () -> Futures.whenDone(
                                log.clear(),
                                Runnable::run,
                                done -> {},
                                cause -> notices.warn(Messages.get(
                                        "activity.clear.failed",
                                        Failures.of(cause).cause())))));
    }

    /** Opens the selected machine's Activity, on whichever host it happened. */
    public static Command ofMachine(Selection selection, JobsViewModel jobs, Dialogs dialogs) {
        return new Command(
                "machine-activity",
                Messages.get("activity.ofMachine"),
                selection.changed().changes().map(unused -> selection.obstacle(machine -> "")),
                () -> selection.get().ifPresent(machine -> show(machine, jobs, dialogs)));
    }

    private static void show(MachineViewModel machine, JobsViewModel jobs, Dialogs dialogs) {
        BooleanProperty open = new SimpleBooleanProperty(true);
        ActivityView view = new ActivityView(
                ActivityViewModel.ofMachine(machine, new CsvExport(jobs, dialogs::chooseNewFile), open));
        view.setPrefSize(SHEET_WIDTH, SHEET_HEIGHT);
        dialogs.inform(Messages.get("activity.ofMachine.title", machine.name()), view)
                .onClosed(() -> open.set(false));
    }
}
