package org.virtloom.ui.machine.editing;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.layout.VBox;
import org.kordamp.ikonli.feather.Feather;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.widgets.Controls;
import org.virtloom.ui.kit.widgets.Nodes;

/** Ticks and orders the devices to boot from. The field's value is the ticked keys, one a line. */
final class BootOrderEditor extends VBox {
    private final Field field;

    BootOrderEditor(Field field) {
        super(4);
        this.field = field;
        field.value().subscribe(unused -> refill());
    }

    private void refill() {
        List<String> ticked = field.text().lines().toList();
        String focused = getScene() == null || getScene().getFocusOwner() == null
                ? null
                : getScene().getFocusOwner().getId();
        getChildren().setAll(List.of(Nodes.label(field.label(), "muted")));
        field.choices().stream()
                .sorted(Comparator.comparingInt(
                        choice -> ticked.contains(choice.value()) ? ticked.indexOf(choice.value()) : ticked.size()))
                .forEach(choice -> getChildren().add(row(choice, ticked)));
        Optional.ofNullable(focused).map(id -> lookup("#" + id)).ifPresent(Node::requestFocus);
    }

    private Node row(Field.Choice choice, List<String> ticked) {
        int position = ticked.indexOf(choice.value());
        int number = field.choices().indexOf(choice);
        CheckBox box = Nodes.named("boot-" + number, new CheckBox(choice.label()));
        box.setMnemonicParsing(false);
        box.setSelected(position >= 0);
        box.setOnAction(event -> place(choice, position >= 0 ? -1 : ticked.size()));
        Button up = Controls.iconButton(
                Command.always("boot-up-" + number, Messages.get("edit.earlier"), () -> place(choice, position - 1)),
                Feather.ARROW_UP);
        Button down = Controls.iconButton(
                Command.always("boot-down-" + number, Messages.get("edit.later"), () -> place(choice, position + 1)),
                Feather.ARROW_DOWN);
        up.setVisible(position > 0);
        down.setVisible(position >= 0 && position < ticked.size() - 1);
        return Nodes.row(Nodes.growing(box), up, down);
    }

    private void place(Field.Choice choice, int position) {
        List<String> keys = new ArrayList<>(field.text().lines().toList());
        keys.remove(choice.value());
        if (position >= 0) {
            keys.add(position, choice.value());
        }
        field.value().set(String.join("\n", keys));
    }
}
