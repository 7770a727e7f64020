package org.virtloom.ui.machine.backups;

import java.util.List;
import java.util.stream.Stream;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.ProgressLine;

/** A machine's backups, with their actions and the running one above them. */
public final class BackupsView extends VBox {
    private static final int BAR_WIDTH = 180;

    private final BackupsViewModel model;
    private final VBox run = Nodes.named("backup-run", new VBox());
    private List<Object> runShown = List.of();

    public BackupsView(BackupsViewModel model, Node pageSwitch) {
        this.model = model;
        Region bar = Controls.actionBar(
                model.refresh,
                Stream.concat(
                                Stream.of(pageSwitch, Controls.explained(model.backUp, Feather.ARCHIVE, "small")),
                                BackupTable.buttons(model.list))
                        .toArray(Node[]::new));
        BlankView body =
                new BlankView(model.changed.changes().map(unused -> model.blank()), new BackupTable(model.list, false));
        body.setMinHeight(0);
        setId("backups-page");
        getChildren().addAll(bar, run, Nodes.growing(body));
        model.changed.changes().subscribe(unused -> syncRun());
    }

    private void syncRun() {
        List<Object> now = List.of(model.run(), model.run().map(JobViewModel::isRunning));
        if (!now.equals(runShown)) {
            runShown = now;
            run.getChildren().setAll(model.run().map(this::banner).stream().toList());
        }
    }

    private Node banner(JobViewModel backup) {
        if (!backup.isRunning()) {
            Outcome<?> outcome = backup.outcome().getValue().orElseThrow();
            return NoticesView.banner(
                    JobViewModel.toneOf(outcome.kind()),
                    Nodes.paragraph(outcome.text().toString()),
                    Controls.iconButton(model.dismiss(backup), Feather.X));
        }
        Label words = Nodes.paragraph("");
        words.textProperty().bind(backup.text().map(text -> Messages.get("jobs.summary", backup.title(), text)));
        ProgressBar bar = Nodes.unshrinkable(ProgressLine.of(backup.progress()));
        bar.setPrefWidth(BAR_WIDTH);
        return NoticesView.banner(Tone.ACCENT, words, bar, ProgressLine.buttons(backup.commands(), "small"));
    }
}
