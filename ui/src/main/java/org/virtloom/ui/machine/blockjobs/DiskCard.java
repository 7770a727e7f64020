package org.virtloom.ui.machine.blockjobs;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Units;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Icons;
import org.virtloom.ui.kit.widgets.Nodes;

/** One disk: its actions, its chain to pick a range from, what that range would become, and its job. */
final class DiskCard extends VBox {
    private final DiskChainViewModel model;
    private final Label capacity = Nodes.label("", "muted");
    private final Label hint = Nodes.label("", "muted", "small-text");
    private final ChainPicture picture = new ChainPicture();
    private final VBox previews = Nodes.named("previews", new VBox(6));
    private final VBox job = new VBox();
    private List<BlockPlan> shownPreviews = List.of();
    private Optional<BlockJobViewModel> shownJob = Optional.empty();

    DiskCard(DiskChainViewModel model) {
        this.model = model;
        setId("disk-" + model.chain().target());
        getStyleClass().addAll("panel", "disk-card");
        Label title = Nodes.unshrinkable(Nodes.label(model.chain().target(), "panel-title"));
        title.setGraphic(Icons.of(Feather.HARD_DRIVE));
        HBox heading = Nodes.row(
                title,
                Nodes.unshrinkable(capacity),
                Nodes.spacer(),
                hint,
                Controls.explained(model.copy(), Feather.COPY, "small"),
                Controls.explained(model.merge(), Feather.CHEVRONS_LEFT, "small"),
                Controls.explained(model.flatten(), Feather.CHEVRONS_RIGHT, "small"));
        getChildren().addAll(heading, Nodes.named("chain", picture), previews, job);
        model.changed().changes().subscribe(unused -> refresh());
    }

    private void refresh() {
        BackingChain chain = model.chain();
        capacity.setText(Optional.ofNullable(model.sizes().get(chain.active().source()))
                .map(size -> Units.bytes((double) size.capacity()))
                .orElse(""));
        if (!model.hint().equals(hint.getText())) {
            hint.setText(model.hint());
            hint.setTooltip(model.hint().isEmpty() ? null : new Tooltip(model.hint()));
        }
        picture.showPickable(
                chain.images(),
                model.sizes(),
                position ->
                        model.range().filter(range -> range.contains(position)).isPresent(),
                model::pick);
        if (!model.previews().equals(shownPreviews)) {
            shownPreviews = model.previews();
            previews.getChildren()
                    .setAll(shownPreviews.stream().map(DiskCard::preview).toList());
        }
        Nodes.setShown(previews, !shownPreviews.isEmpty());
        if (!model.job().equals(shownJob)) {
            shownJob = model.job();
            job.getChildren()
                    .setAll(shownJob.map(each -> new BlockJobRow(model, each)).stream()
                            .toList());
        }
        Nodes.setShown(job, shownJob.isPresent());
    }

    private static Node preview(BlockPlan plan) {
        return ChainPicture.captioned(
                plan instanceof BlockPlan.Pull
                        ? Messages.get("blocks.afterFlatten")
                        : Messages.get("blocks.afterMerge"),
                plan.after(),
                Set.of(plan.written()),
                Set.of());
    }
}
