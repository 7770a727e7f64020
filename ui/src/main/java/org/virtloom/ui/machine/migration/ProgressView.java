package org.virtloom.ui.machine.migration;

import java.util.Map;
import java.util.Optional;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.domain.MoveMarks;
import org.virtloom.model.text.Listing;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FieldControls;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.ProgressLine;
import org.virtloom.ui.machine.performance.ChartCard;
import org.virtloom.ui.machine.performance.ChartData;
import org.virtloom.ui.machine.performance.Scale;

/** A running migration: its figures, its charts, and what can still be changed. */
final class ProgressView extends VBox {
    private static final int FIELD_COLUMNS = 6;

    ProgressView(MigrationRun run) {
        getStyleClass().add("stack");
        setId("migration-progress");
        ObservableValue<Number> read =
                Nodes.whileOpen(this, run.readings.changed().changes());
        ObservableValue<Boolean> running = run.ending().map(Optional::isEmpty);
        VBox outcome = Nodes.named("migration-outcome", Nodes.shownWhen(running.map(still -> !still), new VBox()));
        Nodes.whileOpen(this, run.ending())
                .subscribe(ending -> outcome.getChildren()
                        .setAll(ending.stream()
                                .map(end -> NoticesView.banner(
                                        JobViewModel.toneOf(end.kind()),
                                        Nodes.paragraph(end.text().toString()),
                                        Controls.detailsButton(end.detail())))
                                .toList()));
        Node stuck = Nodes.named(
                "not-converging",
                Nodes.shownWhen(
                        running.flatMap(still -> read.map(unused -> still && run.readings.isStuck())),
                        NoticesView.banner(Tone.WARNING, Nodes.paragraph(Messages.get("migration.progress.stuck")))));
        HBox charts = new HBox(
                10,
                chart(
                        Messages.get("migration.chart.remaining"),
                        Scale.BYTES,
                        read.map(unused -> run.readings.remaining())),
                chart(
                        Messages.get("migration.chart.rates"),
                        Scale.BYTES_PER_SECOND,
                        read.map(unused -> run.readings.rates())));
        Nodes.setShown(charts, !run.order.options().isOffline());
        getChildren()
                .addAll(
                        Nodes.label(run.title(), "title-4"),
                        outcome,
                        oldCopy(run),
                        Nodes.shownWhen(running, figures(run)),
                        stuck,
                        Nodes.growing(charts),
                        Nodes.shownWhen(
                                running,
                                run.order.options().isOffline()
                                        ? Nodes.row(
                                                Nodes.spacer(), Controls.explained(run.steering.cancel(), Feather.X))
                                        : steering(run.steering)));
    }

    /** Opens the page again after its wizard was closed. */
    static void show(Dialogs dialogs, MigrationRun run) {
        ProgressView view = new ProgressView(run);
        view.setPrefSize(760, 460);
        dialogs.inform(run.title(), view);
    }

    private Region oldCopy(MigrationRun run) {
        VBox box = Nodes.named("old-copy", new VBox());
        Nodes.whileOpen(this, run.ending().flatMap(end -> run.oldCopyNews().map(news -> Map.entry(end, news))))
                .subscribe(state -> {
                    Nodes.setShown(box, !run.oldCopy().isEmpty());
                    Text files = Listing.of(
                            run.oldCopy().stream().map(MoveMarks.OldCopy::path).toList());
                    String news = state.getValue();
                    Button delete = Controls.button(
                            Command.always("delete-old-copy", Messages.get("migration.old.delete"), run::deleteOldCopy),
                            "danger",
                            "button-outlined");
                    Nodes.setShown(delete, run.hasOldCopy());
                    box.getChildren()
                            .setAll(Nodes.styled(
                                    Nodes.row(
                                            Nodes.growing(Nodes.paragraph(
                                                    news.isEmpty()
                                                            ? Messages.get(
                                                                    "migration.old.offer",
                                                                    run.order
                                                                            .machine()
                                                                            .host()
                                                                            .name(),
                                                                    files)
                                                            : news)),
                                            Nodes.unshrinkable(delete)),
                                    "well"));
                });
        return box;
    }

    private static Region figures(MigrationRun run) {
        Label status = Nodes.named("migration-status", Nodes.label(""));
        status.textProperty().bind(run.job.text());
        Label pass = Nodes.label("", "muted");
        pass.textProperty().bind(run.readings.changed().changes().map(unused -> run.readings.passText()));
        ProgressBar bar = ProgressLine.of(run.job.progress());
        bar.setMaxWidth(Double.MAX_VALUE);
        return new VBox(6, Nodes.row(status, Nodes.spacer(), pass), bar);
    }

    private static Region chart(String title, Scale scale, ObservableValue<ChartData> data) {
        ChartCard card = Nodes.growing(new ChartCard(title, scale, data));
        card.setMinWidth(0);
        card.setPrefWidth(0);
        return card;
    }

    private static Region steering(MigrationSteering steering) {
        Label answer = Nodes.named("steering-answer", Nodes.growing(Nodes.label("", "muted", "small-text")));
        answer.textProperty().bind(steering.answer());
        return new VBox(
                8,
                Nodes.row(
                        setting(steering.bandwidth, steering.setBandwidth()),
                        Nodes.spacer(),
                        setting(steering.downtime, steering.setDowntime())),
                Nodes.row(
                        Controls.explained(steering.postCopy(), Feather.FAST_FORWARD),
                        Controls.explained(steering.pauseGuest(), Feather.PAUSE),
                        answer,
                        Controls.explained(steering.cancel(), Feather.X)));
    }

    private static Region setting(Field field, Command apply) {
        TextField input = (TextField) FieldControls.of(field);
        input.setPrefColumnCount(FIELD_COLUMNS);
        input.disableProperty().bind(apply.obstacle().map(reason -> !reason.isEmpty()));
        // Enter would otherwise close the wizard.
        input.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.ENTER) {
                event.consume();
                apply.run();
            }
        });
        return Nodes.row(Nodes.label(field.label(), "muted"), input, Controls.button(apply));
    }
}
