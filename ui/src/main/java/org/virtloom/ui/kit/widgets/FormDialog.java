package org.virtloom.ui.kit.widgets;

import java.util.Optional;
import java.util.function.Function;
import javafx.application.Platform;
import javafx.beans.binding.Bindings;
import javafx.css.PseudoClass;
import javafx.event.ActionEvent;
import javafx.scene.Node;
import javafx.scene.Parent;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TextInputControl;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Screen;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Signal;
import org.virtloom.ui.kit.Tone;

/** Shows a {@link FormViewModel}: its fields, checked as one types, and why it was refused. */
public final class FormDialog {
    private static final int WIDTH = 560;
    private static final int ROOM_FOR_THE_REST = 130;
    private static final int MARGINS = 40;
    private static final int NARROW_FIELD = 380;
    private static final PseudoClass SCROLLING = PseudoClass.getPseudoClass("scrolling");

    private FormDialog() {}

    static void show(Dialogs dialogs, FormViewModel form) {
        show(dialogs, form, field -> Optional.empty());
    }

    /** {@code special} gives a field an editor of its own, at full width; {@code footer} stands below the fields. */
    public static void show(
            Dialogs dialogs, FormViewModel form, Function<Field, Optional<Region>> special, Node... footer) {
        FormGrid grid = new FormGrid();
        form.fields()
                .forEach(field -> addField(
                        grid,
                        form,
                        field,
                        field.checklist().<Region>map(ChecklistView::new).or(() -> special.apply(field))));
        ScrollPane fields = Nodes.styled(fitting(grid), "form-scroller");
        Label intro = Nodes.paragraph(form.intro());
        Nodes.setShown(intro, !form.intro().isEmpty());
        VBox refusal =
                Nodes.named("form-problem", Nodes.shownWhen(form.problem().map(Optional::isPresent), new VBox()));
        form.problem()
                .subscribe(problem -> refusal.getChildren()
                        .setAll(problem.stream().map(NoticesView::banner).toList()));
        VBox content = Nodes.styled(
                new VBox(intro, fields) {
                    @Override
                    protected double computePrefHeight(double width) {
                        return Math.min(
                                super.computePrefHeight(width < 0 ? WIDTH : width),
                                Screen.getPrimary().getVisualBounds().getHeight() - ROOM_FOR_THE_REST);
                    }
                },
                "stack");
        content.getChildren().addAll(footer);
        content.getChildren().addAll(refusal, statusLine(form));
        content.setPrefWidth(WIDTH);

        Dialog<ButtonType> dialog = dialogs.create(form.title(), content);
        Button cancel = Dialogs.addCancel(dialog, Messages.get("common.cancel"));
        // What has been sent cannot be taken back; the job goes on in the drawer.
        form.busy()
                .subscribe((before, busy) ->
                        cancel.setText(busy ? Messages.get("common.close") : Messages.get("common.cancel")));
        Button submit = Dialogs.addButton(dialog, "submit", form.button());
        submit.disableProperty()
                .bind(Bindings.createBooleanBinding(
                        () -> form.busy().getValue() || !form.isValid(),
                        form.busy(),
                        form.edited().changes()));
        // Enter must not destroy anything.
        if (form.isDestructive()) {
            submit.setDefaultButton(false);
            submit.getStyleClass().add("danger");
        }
        submit.addEventFilter(ActionEvent.ACTION, event -> {
            event.consume();
            form.submit();
        });
        form.done().subscribe((before, done) -> dialog.close());
        UnappliedInput.watch(dialog, form::hasUnsentInput);
        Dialogs.show(dialog);
        Platform.runLater(() -> {
            // Left to itself the focus would land on the last button, which Enter presses.
            if (!focusFirst(grid) && form.isDestructive()) {
                cancel.requestFocus();
            }
        });
    }

    /** Goes to the first text input that is in view, if there is one. */
    public static boolean focusFirst(Node node) {
        if (!node.isVisible() || node.isDisabled()) {
            return false;
        }
        if (node instanceof TextInputControl) {
            node.requestFocus();
            return true;
        }
        return node instanceof Parent parent
                && parent.getChildrenUnmodifiable().stream().anyMatch(FormDialog::focusFirst);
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
        return label;
    }

    /** As tall as its content, and scrolling only when the screen is too small. */
    private static ScrollPane fitting(Region content) {
        ScrollPane pane = new ScrollPane(content) {
            @Override
            protected double computePrefHeight(double width) {
                return content.getChildrenUnmodifiable().isEmpty()
                        ? 0
                        : Math.ceil(content.prefHeight(WIDTH - MARGINS)) + 2;
            }
        };
        pane.setFitToWidth(true);
        pane.setMinHeight(0);
        pane.setHbarPolicy(ScrollPane.ScrollBarPolicy.NEVER);
        content.heightProperty().subscribe((before, after) -> Platform.runLater(pane::requestLayout));
        Runnable makeRoomForTheBar =
                () -> pane.pseudoClassStateChanged(SCROLLING, content.getHeight() > pane.getHeight());
        content.heightProperty().subscribe(makeRoomForTheBar);
        pane.heightProperty().subscribe(makeRoomForTheBar);
        return pane;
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
        // A grid asks a row on a baseline for its height without a width, and a remark would then get only one line.
        VBox box = new VBox(3, control, remark) {
            @Override
            protected double computePrefHeight(double width) {
                double known = getWidth() > 0 ? getWidth() : NARROW_FIELD;
                return super.computePrefHeight(width < 0 ? known : width);
            }
        };
        box.widthProperty().subscribe((before, after) -> Platform.runLater(box::requestLayout));
        return Nodes.shownWhen(field.shown(), box);
    }

    private static void addField(FormGrid grid, FormViewModel form, Field field, Optional<Region> special) {
        Region box = withRemark(field, special.orElseGet(() -> FieldControls.of(field)), form.edited());
        if (special.isPresent() || field.kind() == Field.Kind.XML) {
            grid.addWide(box);
        } else {
            grid.addField(field.kind() == Field.Kind.FLAG ? "" : field.label(), box);
        }
    }
}
