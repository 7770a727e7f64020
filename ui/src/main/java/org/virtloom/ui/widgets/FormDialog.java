package org.virtloom.ui.widgets;

import java.util.Comparator;
import java.util.Optional;
import java.util.function.Function;
import javafx.beans.binding.Bindings;
import javafx.event.ActionEvent;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Screen;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.common.Field;
import org.virtloom.ui.common.FormViewModel;
import org.virtloom.ui.common.Tone;

/** Shows a {@link FormViewModel}: its fields, checked as one types, and why it was refused. */
public final class FormDialog {
    private static final int WIDTH = 560;
    private static final int ROOM_FOR_THE_REST = 290;

    private FormDialog() {}

    static void show(Dialogs dialogs, FormViewModel form) {
        show(dialogs, form, field -> Optional.empty());
    }

    /** {@code special} gives a field an editor of its own, at full width; {@code footer} stands below the fields. */
    public static void show(
            Dialogs dialogs, FormViewModel form, Function<Field, Optional<Region>> special, Node... footer) {
        FormGrid grid = new FormGrid();
        form.fields().forEach(field -> addField(grid, form, field, special.apply(field)));
        ScrollPane fields = Nodes.styled(Nodes.scrolling(grid), "form-scroller");
        fields.setMaxHeight(Screen.getPrimary().getVisualBounds().getHeight() - ROOM_FOR_THE_REST);
        fields.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
        fields.prefViewportHeightProperty().bind(grid.heightProperty());
        Label intro = Nodes.paragraph(form.intro(), "muted");
        Nodes.setShown(intro, !form.intro().isEmpty());
        VBox refusal =
                Nodes.named("form-problem", Nodes.shownWhen(form.problem().map(Optional::isPresent), new VBox()));
        form.problem()
                .subscribe(problem -> refusal.getChildren()
                        .setAll(problem.stream()
                                .map(found -> NoticesView.banner(
                                        Tone.BAD,
                                        Nodes.paragraph(found.cause()),
                                        Controls.detailsButton(found.detail())))
                                .toList()));
        VBox content = Nodes.styled(new VBox(intro, fields), "stack");
        content.getChildren().addAll(footer);
        content.getChildren().add(refusal);
        content.setPrefWidth(WIDTH);

        Dialog<ButtonType> dialog = dialogs.create(form.title(), content);
        Dialogs.addCancel(dialog, Messages.get("common.cancel"));
        Button submit = Dialogs.addButton(dialog, "submit", form.button());
        submit.disableProperty()
                .bind(Bindings.createBooleanBinding(
                        () -> form.busy().getValue() || !form.isValid(),
                        form.busy(),
                        form.edited().changes()));
        submit.addEventFilter(ActionEvent.ACTION, event -> {
            event.consume();
            form.submit();
        });
        form.done().subscribe((before, done) -> dialog.close());
        Dialogs.show(dialog);
        grid.lookupAll(".text-input").stream()
                .filter(node -> !node.isDisabled())
                .min(Comparator.comparingDouble(node -> node.localToScene(0, 0).getY()))
                .ifPresent(Node::requestFocus);
    }

    private static void addField(FormGrid grid, FormViewModel form, Field field, Optional<Region> special) {
        Label remark = Nodes.paragraph("", "toned", "small-text", "field-remark");
        form.edited().changes().subscribe(unused -> {
            // An untouched empty field is not scolded; the disabled button says enough.
            String problem = field.isChanged() || field.isOn() ? field.problem() : "";
            remark.setText(problem.isEmpty() ? field.lockReason() : problem);
            Nodes.setTone(remark, problem.isEmpty() ? Tone.NEUTRAL : Tone.BAD);
            Nodes.setShown(remark, !remark.getText().isEmpty());
        });
        VBox box =
                Nodes.shownWhen(field.shown(), new VBox(3, special.orElseGet(() -> FieldControls.of(field)), remark));
        if (special.isPresent()) {
            grid.addWide(box);
        } else {
            grid.addField(field.kind() == Field.Kind.FLAG ? "" : field.label(), box);
        }
    }
}
