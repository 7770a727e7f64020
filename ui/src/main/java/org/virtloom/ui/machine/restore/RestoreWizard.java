package org.virtloom.ui.machine.restore;

import java.util.List;
import java.util.Optional;
import javafx.beans.value.ObservableValue;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.widgets.Cards;
import org.virtloom.ui.kit.widgets.ChecklistView;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FieldControls;
import org.virtloom.ui.kit.widgets.FormDialog;
import org.virtloom.ui.kit.widgets.FormGrid;
import org.virtloom.ui.kit.widgets.Nodes;
import org.virtloom.ui.kit.widgets.NoticesView;
import org.virtloom.ui.kit.widgets.Sheet;
import org.virtloom.ui.kit.widgets.Themes;
import org.virtloom.ui.kit.widgets.WizardDialog;

/** The pages of the restore wizard. */
final class RestoreWizard {
    private RestoreWizard() {}

    static void show(Dialogs dialogs, RestoreViewModel model) {
        Sheet sheet = WizardDialog.show(
                dialogs,
                model.form.title(),
                List.of(
                        new WizardDialog.Step(
                                Messages.get("restore.form.choices"),
                                choices(model),
                                model.next(),
                                () -> model.reviewing.set(false)),
                        new WizardDialog.Step(
                                Messages.get("creation.page.review"),
                                review(model),
                                model.restore(),
                                () -> model.reviewing.set(true))),
                false,
                Themes.stylesheet("resources"));
        model.form.done().subscribe((before, done) -> sheet.close());
    }

    private static Region choices(RestoreViewModel model) {
        FormGrid grid = new FormGrid();
        model.choices.forEach(field -> FormDialog.addField(grid, field, model.form.edited()));
        return Nodes.scrolling(Nodes.styled(grid, "wizard-fields"));
    }

    private static Region review(RestoreViewModel model) {
        VBox lines = Nodes.named("restore-plan", new VBox(4));
        Region plan = Cards.card(Nodes.label(Messages.get("restore.form.plan"), "title-4"), lines);
        ObservableValue<List<Text>> planned = model.planLines();
        planned.subscribe(all -> {
            lines.getChildren()
                    .setAll(all.stream()
                            .map(line -> Nodes.paragraph(line.toString()))
                            .toList());
            Nodes.setShown(plan, !all.isEmpty());
        });
        // The page keeps the binding alive.
        lines.setUserData(planned);
        VBox page = Nodes.styled(new VBox(), "stack", "review");
        model.form
                .fields()
                .forEach(field -> field.checklist()
                        .ifPresent(checks ->
                                page.getChildren().add(Nodes.shownWhen(field.shown(), new ChecklistView(checks)))));
        page.getChildren().add(plan);
        VBox refusal =
                Nodes.named("form-problem", Nodes.shownWhen(model.form.problem().map(Optional::isPresent), new VBox()));
        model.form
                .problem()
                .subscribe(problem -> refusal.getChildren()
                        .setAll(problem.stream().map(NoticesView::banner).toList()));
        return Nodes.styled(
                new VBox(
                        Nodes.growing(Nodes.scrolling(page)),
                        Nodes.shownWhen(model.start.shown(), FieldControls.of(model.start)),
                        refusal),
                "stack");
    }
}
