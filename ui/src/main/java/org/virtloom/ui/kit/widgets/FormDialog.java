package org.virtloom.ui.kit.widgets;

import java.util.Optional;
import java.util.function.Function;
import javafx.beans.binding.Bindings;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Tone;

/** Shows a {@link FormViewModel}: its fields, checked as one types, and why it was refused. */
public final class FormDialog {
    private static final int WIDTH = 560;

    private FormDialog() {}

    static void show(Dialogs dialogs, FormViewModel form) {
        show(dialogs, form, field -> Optional.empty());
    }

    /** {@code special} gives a field an editor of its own, at full width; {@code footer} is shown below the fields. */
    public static void show(
            Dialogs dialogs, FormViewModel form, Function<Field, Optional<Region>> special, Node... footer) {
        FormGrid grid = new FormGrid();
        form.fields()
                .forEach(field -> addField(
                        grid,
                        field,
                        form.edited(),
                        field.checklist().<Region>map(ChecklistView::new).or(() -> special.apply(field))));

        Label intro = Nodes.paragraph(form.intro());
        Nodes.setShown(intro, !form.intro().isEmpty());
        VBox refusal =
                Nodes.named("form-problem", Nodes.shownWhen(form.problem().map(Optional::isPresent), new VBox()));
        form.problem()
                .subscribe(problem -> refusal.getChildren()
                        .setAll(problem.stream().map(NoticesView::banner).toList()));
        Nodes.setShown(grid, !form.fields().isEmpty());
        VBox content = Nodes.styled(new VBox(intro, grid), "stack");
        content.getChildren().addAll(footer);

        content.setPrefWidth(WIDTH);

        Sheet sheet = dialogs.create(form.title(), content);
        sheet.addAboveButtons(refusal);
        sheet.addAboveButtons(statusLine(form));
        Button cancel = sheet.addCancel(Messages.get("common.cancel"));
        // A submitted form cannot be cancelled here. Its job continues in the drawer.
        form.busy()
                .subscribe((before, busy) ->
                        cancel.setText(busy ? Messages.get("common.close") : Messages.get("common.cancel")));
        Command send = Command.always("submit", form.button(), form::submit);
        Button submit = form.isDestructive() ? sheet.addDestructive(send) : sheet.addDefault(send);
        submit.disableProperty()
                .bind(Bindings.createBooleanBinding(
                        () -> form.busy().getValue() || !form.isValid(),
                        form.busy(),
                        form.edited().changes()));
        form.done().subscribe((before, done) -> sheet.close());
        sheet.guard(form::hasUnsentInput);
        form.setClosed(false);
        sheet.onClosed(() -> form.setClosed(true)).show();
    }

    /** Says why the form's button is disabled. */
    private static Label statusLine(FormViewModel form) {
        Label label = Nodes.named("form-standing", Nodes.paragraph("", "muted", "small-text"));
        label.textProperty()
                .bind(Bindings.createStringBinding(
                        () -> {
                            if (form.busy().getValue()) {
                                return Messages.get("jobs.working");
                            }
                            return form.missing().isEmpty()
                                    ? ""
                                    : Messages.get("common.stillNeeded", String.join(", ", form.missing()));
                        },
                        form.busy(),
                        form.edited().changes()));
        return Nodes.shownWhen(label.textProperty().isNotEmpty(), label);
    }

    /** A field's control, above its problem or note. {@code edited} fires whenever either may have changed. */
    public static Region withRemark(Field field, Region control, Signal edited) {
        Label remark = Nodes.paragraph("", "toned", "small-text", "field-remark");
        edited.changes().subscribe(unused -> {
            String problem = field.isChanged() || field.isOn() ? field.problem() : "";
            remark.setText(problem.isEmpty() ? field.lockReason() + field.note().getValue() : problem);
            Nodes.setTone(remark, problem.isEmpty() ? Tone.NEUTRAL : Tone.BAD);
            Nodes.setShown(remark, !remark.getText().isEmpty());
        });
        return Nodes.shownWhen(field.shown(), new VBox(3, control, remark));
    }

    /** Adds a field with its caption, and its problem or note below it. */
    public static void addField(FormGrid grid, Field field, Signal edited) {
        addField(grid, field, edited, Optional.empty());
    }

    private static void addField(FormGrid grid, Field field, Signal edited, Optional<Region> special) {
        Region box = withRemark(field, special.orElseGet(() -> FieldControls.of(field)), edited);
        if (special.isPresent() || field.kind() == Field.Kind.XML) {
            grid.addWide(box);
        } else {
            grid.addField(field.kind() == Field.Kind.FLAG ? "" : field.label(), box);
        }
    }
}
