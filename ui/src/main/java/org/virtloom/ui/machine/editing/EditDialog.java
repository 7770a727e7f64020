package org.virtloom.ui.machine.editing;

import java.util.Optional;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.layout.Region;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.CodeView;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Dialogs;
import org.virtloom.ui.kit.widgets.FormDialog;
import org.virtloom.ui.kit.widgets.Nodes;

/** An editing form, with its scope and diff below the fields. */
public final class EditDialog {
    /** The ids of fields that have an editor of their own. */
    public static final String BOOT_ORDER = "boot-order";

    public static final String DEVICE_XML = "device-xml";

    private static final int XML_HEIGHT = 170;

    private EditDialog() {}

    public static void show(Dialogs dialogs, EditFormViewModel model) {
        Node scope = model.scopes().size() == 1
                ? Nodes.label(Messages.of("edit.only", model.scopes().get(0)), "muted")
                : Nodes.row(
                        Nodes.unshrinkable(Nodes.label(Messages.get("edit.scope"), "muted")),
                        Controls.segments(
                                "scope", model.scopes(), choice -> Messages.of("edit.scope", choice), model.scope));
        CodeView diff = Nodes.named("edit-diff", Nodes.shownWhen(model.diffShown, CodeView.forDiff()));
        diff.setPrefHeight(XML_HEIGHT);
        model.diff().subscribe(diff::setText);
        Label forecast = Nodes.named(
                "forecast",
                Nodes.shownWhen(
                        model.forecast().map(text -> !text.isEmpty()), Nodes.paragraph("", "toned", "small-text")));
        forecast.textProperty().bind(model.forecast());
        Nodes.setTone(forecast, Tone.WARNING);
        Node footer = Nodes.styled(
                Nodes.row(
                        scope,
                        Nodes.spacer(),
                        Nodes.unshrinkable(
                                Controls.checkBox("show-diff", Messages.get("edit.showDiff"), model.diffShown))),
                "edit-footer");
        FormDialog.show(dialogs, model.form(), field -> special(model, field), footer, forecast, diff);
    }

    private static Optional<Region> special(EditFormViewModel model, Field field) {
        return switch (field.id()) {
            case BOOT_ORDER -> Optional.of(new BootOrderEditor(field));
            case "command-line" -> Optional.of(new CommandLineEditor(field));
            case PinningViewModel.FIELD_ID -> model.pinning().map(PinningEditor::new);
            case DEVICE_XML -> {
                CodeView xml = Nodes.named("field-" + field.id(), CodeView.forXml());
                xml.setPrefHeight(XML_HEIGHT);
                xml.setEditable(true);
                field.value().subscribe(xml::setText);
                xml.text().subscribe((before, text) -> field.value().set(text));
                yield Optional.of(xml);
            }
            default -> Optional.empty();
        };
    }
}
