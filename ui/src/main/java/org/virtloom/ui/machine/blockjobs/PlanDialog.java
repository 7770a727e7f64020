package org.virtloom.ui.machine.blockjobs;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FormDialog;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.Themes;

/** Shows a {@link PlanFormViewModel}. */
public final class PlanDialog {
    private PlanDialog() {}

    public static void show(Dialogs dialogs, PlanFormViewModel model) {
        VBox preview = Nodes.named("plan-preview", Nodes.styled(new VBox(6), "plan-preview"));
        preview.getStylesheets().add(Themes.stylesheet("blockjobs"));
        model.plan()
                .subscribe(plan -> preview.getChildren()
                        .setAll(plan.map(PlanDialog::pictures).orElse(List.of())));
        FormDialog.show(
                dialogs,
                model.form(),
                field -> Optional.<Region>of(preview).filter(unused -> field.equals(model.previewField)));
    }

    private static List<Region> pictures(BlockPlan plan) {
        return List.of(
                ChainPicture.captioned(
                        Messages.get("blocks.now"), plan.chain().images(), Set.of(), Set.copyOf(plan.read())),
                ChainPicture.captioned(
                        plan.kind().needsPivot() ? Messages.get("blocks.afterPivot") : Messages.get("blocks.after"),
                        plan.after(),
                        Set.of(plan.written()),
                        Set.of()));
    }
}
