package org.virtloom.ui.fleet.jobs;

import java.util.List;
import javafx.beans.binding.Bindings;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.ProgressLine;

/** A bar that tells of the latest job, and opens into the list of all. */
public final class JobDrawerView extends VBox {
    private static final int ROW_HEIGHT = 30;
    private static final int MOST_ROWS = 4;

    public JobDrawerView(JobDrawerViewModel model) {
        getStyleClass().add("job-drawer");
        FontIcon chevron = Icons.of(Feather.CHEVRON_UP);
        model.open().subscribe(open -> chevron.setIconCode(open ? Feather.CHEVRON_DOWN : Feather.CHEVRON_UP));
        Button toggle = Controls.button(
                Command.always(
                        "toggle-jobs",
                        Messages.get("jobs.title"),
                        () -> model.open().set(!model.open().get())),
                "flat",
                "small",
                "text-bold");
        toggle.setGraphic(chevron);
        Label summary = Nodes.named("job-summary", Nodes.label("", "muted"));
        summary.textProperty().bind(model.summary());
        model.summaryState()
                .subscribe(state ->
                        summary.setGraphic(state.map(JobDrawerView::symbol).orElse(null)));
        summary.visibleProperty().bind(model.open().not());

        ListView<JobViewModel> list = Nodes.named("jobs", new ListView<>(model.jobs()));
        list.setAccessibleText(Messages.get("jobs.title"));
        list.prefHeightProperty()
                .bind(Bindings.createIntegerBinding(
                        () -> ROW_HEIGHT
                                        * Math.max(
                                                1,
                                                Math.min(MOST_ROWS, model.jobs().size()))
                                + 2,
                        model.jobs()));
        list.setMinHeight(USE_PREF_SIZE);
        list.setPlaceholder(Nodes.label(Messages.get("jobs.empty"), "muted"));
        list.setCellFactory(unused -> cell());
        HBox running = Nodes.shownWhen(model.open().not(), Nodes.unshrinkable(Nodes.row()));
        model.onlyRunning()
                .subscribe(job -> running.getChildren()
                        .setAll(job.map(JobDrawerView::controls).orElse(List.of())));

        HBox bar = Nodes.row(
                toggle,
                Nodes.growing(summary),
                running,
                Nodes.shownWhen(model.open(), Controls.button(model.clear(), "flat", "small")));
        getChildren().addAll(Nodes.styled(bar, "job-bar"), Nodes.shownWhen(model.open(), list));
    }

    private static ListCell<JobViewModel> cell() {
        ListCell<JobViewModel> cell = new ListCell<>();
        // Without a width of its own a cell follows the list's, and a long error is cut short.
        cell.setPrefWidth(0);
        cell.graphicProperty()
                .bind(Nodes.whileOpen(
                        cell, cell.itemProperty().flatMap(job -> job.status().map(status -> row(job, status)))));
        return cell;
    }

    private static Node row(JobViewModel job, JobViewModel.Status status) {
        Label title = Nodes.label(job.description().title());
        title.setPrefWidth(280);
        title.setMinWidth(180);
        Label outcome = Nodes.growing(
                Nodes.label(status.text(), status.state() == JobViewModel.State.FAILED ? "danger" : "muted"));
        outcome.setPrefWidth(0);
        outcome.setTooltip(new Tooltip());
        Button copy =
                Controls.copyButton("copy-virsh", Messages.get("jobs.copyCommand"), job.description()::virshCommand);
        copy.setTooltip(new Tooltip(job.description().virshCommand()));
        Nodes.setShown(copy, !job.description().virshCommand().isEmpty());
        HBox row = Nodes.row(symbol(status.state()), title, outcome);
        if (status.state() == JobViewModel.State.RUNNING) {
            outcome.textProperty()
                    .bind(Bindings.createStringBinding(
                            job::text, job.control().progress(), job.control().note()));
            row.getChildren().addAll(controls(job));
        }
        outcome.getTooltip().textProperty().bind(outcome.textProperty());
        row.getChildren()
                .addAll(
                        Controls.detailsButton(status.detail()),
                        copy,
                        Nodes.unshrinkable(Nodes.label(Units.clockTime(job.startedMillis()), "muted")));
        return row;
    }

    private static List<Node> controls(JobViewModel job) {
        return List.of(
                Nodes.unshrinkable(ProgressLine.of(job.control().progress())),
                ProgressLine.buttons(job.control().commands(), "flat", "small", "accent"));
    }

    private static Node symbol(JobViewModel.State state) {
        // No spinner: a job can wait for its pivot for days, and an animation costs CPU all the while.
        if (state == JobViewModel.State.RUNNING) {
            Node icon = Icons.of(Feather.ACTIVITY, "toned");
            Nodes.setTone(icon, Tone.ACCENT);
            return icon;
        }
        Tone tone = switch (state) {
            case DONE -> Tone.GOOD;
            case FAILED -> Tone.BAD;
            default -> Tone.NEUTRAL;
        };
        Node icon = Icons.of(Icons.forTone(tone), "toned");
        Nodes.setTone(icon, tone);
        return icon;
    }
}
