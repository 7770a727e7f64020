package org.virtloom.ui.fleet.jobs;

import java.util.List;
import java.util.Optional;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ListCell;
import javafx.scene.control.ListView;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.kordamp.ikonli.javafx.FontIcon;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.ProgressLine;

/** A bar that shows the latest job. The full list opens as an overlay above the bar, so the layout does not move. */
public final class JobDrawerView extends VBox {
    private static final int ROW_HEIGHT = 32;
    private static final int MOST_ROWS = 6;
    private static final int SCROLL_BAR_AND_PADDING = 44;

    private final ListView<JobViewModel> list;

    public JobDrawerView(JobDrawerViewModel model) {
        getStyleClass().add("job-drawer");
        FontIcon chevron = Icons.of(Feather.CHEVRON_UP);
        model.open().subscribe(open -> chevron.setIconCode(open ? Feather.CHEVRON_DOWN : Feather.CHEVRON_UP));
        Button toggle = Controls.button(model.toggle(), "flat", "small", "text-bold");
        toggle.setGraphic(chevron);
        Label summary = Nodes.named("job-summary", Nodes.label("", "muted"));
        summary.textProperty().bind(model.summary());
        summary.graphicProperty().bind(foremostSymbol(summary, model));
        summary.visibleProperty().bind(model.open().not());

        list = Nodes.named("jobs", new ListView<>(model.jobs()));
        list.setAccessibleText(Messages.get("jobs.title"));
        list.setManaged(false);
        model.jobs().subscribe(this::requestLayout);
        list.visibleProperty().bind(model.open());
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
        getChildren().addAll(Nodes.styled(bar, "job-bar"), list);
    }

    /** For a window without space for the bar: the drawer is an overlay that is visible only while it is open. */
    public static Region overlay(JobDrawerViewModel model) {
        JobDrawerView drawer = new JobDrawerView(model);
        drawer.setManaged(false);
        drawer.visibleProperty().bind(model.open());
        return new Pane(drawer) {
            @Override
            protected void layoutChildren() {
                double height = drawer.prefHeight(getWidth());
                drawer.resizeRelocate(0, -height, getWidth(), height);
            }
        };
    }

    /** A button that opens the overlay and shows the state of the latest job. */
    public static Node button(JobDrawerViewModel model) {
        Button button = Controls.iconButton(model.toggle(), Feather.LIST, model.summary());
        button.graphicProperty().bind(foremostSymbol(button, model).orElse(button.getGraphic()));

        button.accessibleHelpProperty().bind(model.summary());
        return button;
    }

    private static ObservableValue<Node> foremostSymbol(Node shownIn, JobDrawerViewModel model) {
        return Nodes.whileOpen(
                        shownIn, model.foremost().map(job -> job.orElse(null)).flatMap(JobViewModel::outcome))
                .map(JobDrawerView::symbol);
    }

    @Override
    protected void layoutChildren() {
        super.layoutChildren();
        // One row more than there are jobs leaves room for a message that wraps.
        double height = ROW_HEIGHT * Math.min(MOST_ROWS, list.getItems().size() + 1);
        list.resizeRelocate(0, -height, getWidth(), height);
    }

    private ListCell<JobViewModel> cell() {
        ListCell<JobViewModel> cell = new ListCell<>();
        // Without a width of its own a cell follows the list's.
        cell.setPrefWidth(0);
        cell.graphicProperty()
                .bind(Nodes.whileOpen(
                        cell, cell.itemProperty().flatMap(job -> job.outcome().map(outcome -> row(job, outcome)))));
        return cell;
    }

    private Node row(JobViewModel job, Optional<Outcome<?>> outcome) {
        Label title = Nodes.label(job.title());
        title.setPrefWidth(280);
        title.setMinWidth(180);
        Label text =
                Nodes.growing(Nodes.label("", outcome.filter(Outcome::isTrouble).isPresent() ? "danger" : "muted"));
        text.setPrefWidth(0);
        text.setWrapText(outcome.filter(Outcome::isTrouble).isPresent());
        text.textProperty().bind(job.text());
        text.setTooltip(new Tooltip());
        text.getTooltip().textProperty().bind(text.textProperty());
        Button copy = Controls.copyButton("copy-virsh", Messages.get("jobs.copyCommand"), job::virsh);
        copy.setTooltip(new Tooltip(job.virsh()));
        Nodes.setShown(copy, !job.virsh().isEmpty());
        HBox row = Nodes.row(symbol(outcome), title, text);
        row.prefWidthProperty().bind(list.widthProperty().subtract(SCROLL_BAR_AND_PADDING));
        if (outcome.isEmpty()) {
            row.getChildren().addAll(controls(job));
        }
        row.getChildren()
                .addAll(
                        Controls.detailsButton(outcome.map(Outcome::detail).orElse("")),
                        copy,
                        Nodes.unshrinkable(Nodes.label(Units.clockTime(job.startedMillis()), "muted")));
        return row;
    }

    private static List<Node> controls(JobViewModel job) {
        return List.of(
                Nodes.unshrinkable(ProgressLine.of(job.progress())),
                ProgressLine.buttons(job.commands(), "flat", "small", "accent"));
    }

    private static Node symbol(Optional<Outcome<?>> outcome) {
        Tone tone = outcome.map(known -> JobViewModel.toneOf(known.kind())).orElse(Tone.ACCENT);
        // No spinner: a job can wait for its pivot for days, and an animation costs CPU all the while.
        Node icon = Icons.of(outcome.isEmpty() ? Feather.ACTIVITY : Icons.forTone(tone), "toned");
        Nodes.setTone(icon, tone);
        return icon;
    }
}
