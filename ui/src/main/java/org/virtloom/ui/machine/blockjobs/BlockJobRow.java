package org.virtloom.ui.machine.blockjobs;

import java.util.List;
import java.util.Optional;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.control.OverrunStyle;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.block.BlockJobStatus;
import org.virtloom.model.device.Disks;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Failure;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.fleet.jobs.JobViewModel;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.ProgressLine;

/** A disk's job: its progress and controls while it runs, and then its outcome. */
final class BlockJobRow extends VBox {
    private static final int BAR_WIDTH = 180;

    private final DiskChainViewModel disk;
    private final BlockJobViewModel job;

    BlockJobRow(DiskChainViewModel disk, BlockJobViewModel job) {
        super(6);
        this.disk = disk;
        this.job = job;
        setId("block-job");
        Nodes.whileOpen(this, job.outcome())
                .subscribe(outcome -> getChildren()
                        .setAll(outcome.map(known -> List.of(result(known))).orElseGet(this::running)));
    }

    private List<Node> running() {
        JobViewModel control = job.shown();
        Label words = Nodes.named("block-job-progress", Nodes.paragraph("", "muted"));
        words.textProperty().bind(control.text());
        ProgressBar bar = Nodes.unshrinkable(ProgressLine.of(control.progress()));
        bar.setPrefWidth(BAR_WIDTH);
        ObservableValue<Boolean> copying = job.status().map(status -> status.phase() == BlockJobStatus.Phase.RUNNING);
        Button limit = Nodes.shownWhen(copying, Controls.button(disk.changeBandwidth(job), "small", "flat"));
        limit.setGraphic(Icons.of(Feather.SLIDERS));
        limit.textProperty()
                .bind(job.status()
                        .map(BlockJobStatus::bandwidth)
                        .map(bytes -> bytes.longValue() == 0
                                ? Messages.get("blocks.bandwidth.none")
                                : Messages.get("blocks.bandwidth.limit", Units.bytesPerSecond(bytes.doubleValue()))));
        CheckBox autoPivot = Nodes.shownWhen(
                copying.map(
                        now -> now && job.needsPivot() && !job.machine().host().isReadOnly()),
                Nodes.unshrinkable(
                        Controls.checkBox("auto-pivot", Messages.get("blocks.autoPivotShort"), job.autoPivot())));
        Label heading = Nodes.label(job.heading(), "text-bold");
        heading.setTextOverrun(OverrunStyle.CENTER_ELLIPSIS);
        ObservableValue<Optional<Failure>> refused = job.status().map(BlockJobStatus::refusal);
        VBox refusal = Nodes.shownWhen(refused.map(Optional::isPresent), new VBox());
        Nodes.whileOpen(refusal, refused)
                .subscribe(problem -> refusal.getChildren()
                        .setAll(problem.stream().map(NoticesView::banner).toList()));
        HBox line = Nodes.row(
                Nodes.growing(new VBox(4, heading, Nodes.row(bar, words))),
                autoPivot,
                limit,
                ProgressLine.buttons(control.commands(), "small"));
        return List.of(Nodes.styled(line, "job-line"), refusal);
    }

    private Node result(Outcome<List<Disks.Image>> outcome) {
        Tone tone = JobViewModel.toneOf(outcome.kind());
        List<Disks.Image> unused = outcome.value().orElse(List.of());
        Button delete = Controls.button(disk.deleteLeftovers(job, unused), "small");
        Nodes.setShown(delete, !unused.isEmpty());
        return NoticesView.banner(
                tone,
                Nodes.paragraph(outcome.text().toString()),
                delete,
                Controls.iconButton(disk.dismiss(job), Feather.X));
    }
}
