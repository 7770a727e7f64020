package org.virtloom.ui.machine.blockjobs;

import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.StackPane;
import javafx.scene.layout.VBox;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.BlankView;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.Themes;

/** The Block jobs tab: a card for each disk. */
public final class BlockJobsView extends StackPane {
    public BlockJobsView(BlockJobsViewModel model) {
        getStylesheets().add(Themes.stylesheet("blockjobs"));
        VBox cards = Nodes.styled(new VBox(), "stack");
        Runnable fill = () -> cards.getChildren()
                .setAll(model.disks().stream().map(DiskCard::new).toList());
        model.disks().subscribe(fill);
        fill.run();
        Label remark = Nodes.paragraph("");
        remark.textProperty().bind(model.remark());
        Node banner =
                Nodes.shownWhen(model.remark().map(text -> !text.isEmpty()), NoticesView.banner(Tone.ACCENT, remark));
        getChildren()
                .add(new BlankView(
                        model.blank(),
                        Nodes.named(
                                "block-jobs",
                                new VBox(banner, Nodes.growing(Nodes.scrolling(Nodes.styled(cards, "cards")))))));
    }
}
