package org.virtloom.ui.machine.editing;

import javafx.scene.control.Label;
import javafx.scene.control.Tooltip;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.VBox;
import org.virtloom.model.boot.KernelCommandLine;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Tone;
import org.virtloom.ui.kit.widgets.FieldControls;
import org.virtloom.ui.kit.widgets.Nodes;

/** A kernel command line as text, with the parameters that the kernel will see in it. */
final class CommandLineEditor extends VBox {
    CommandLineEditor(Field field) {
        super(6);
        FlowPane parameters = Nodes.named("kernel-parameters", new FlowPane(6, 6));
        field.value()
                .subscribe(text -> parameters
                        .getChildren()
                        .setAll(new KernelCommandLine(text)
                                .parameters().stream()
                                        .map(CommandLineEditor::chip)
                                        .toList()));
        getChildren()
                .addAll(Nodes.label(field.label(), "muted"), Nodes.styled(FieldControls.of(field), "mono"), parameters);
    }

    private static Label chip(KernelCommandLine.Parameter parameter) {
        String text =
                parameter.name() + parameter.value().map(value -> " = " + value).orElse("");
        Label chip = Nodes.label(text, "chip", "toned");
        if (parameter.repeated()) {
            chip.setText(Messages.get("edit.repeated", text));
            chip.setTooltip(new Tooltip(Messages.get("edit.repeatedWhy")));
            Nodes.setTone(chip, Tone.WARNING);
        } else if (parameter.forInit()) {
            chip.setText(Messages.get("edit.forInit", text));
        }
        chip.setMaxWidth(500);
        return chip;
    }
}
