package org.virtloom.ui.machine.creation;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.virtloom.model.text.Messages;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.Signal;

/** The fields of one page of the wizard. */
final class FieldGroup {
    final List<Field> fields;
    final Signal edited = new Signal();

    FieldGroup(Field... all) {
        fields = List.of(all);
        fields.forEach(field -> Stream.<ObservableValue<?>>of(field.value(), field.shown(), field.note())
                .forEach(value -> value.subscribe((before, after) -> edited.fire())));
    }

    /** Why the user cannot continue to the next page; empty if they can. */
    String obstacle() {
        List<Field> wrong =
                fields.stream().filter(field -> !field.problem().isEmpty()).toList();
        String labels = wrong.stream().map(Field::label).collect(Collectors.joining(", "));
        if (wrong.isEmpty()) {
            return "";
        }
        return wrong.stream().noneMatch(Field::isOn)
                ? Messages.get("common.stillNeeded", labels)
                : Messages.get("creation.correct", labels);
    }

    /** Keeps what the user has chosen, unless the host or the source no longer offers it. */
    static void propose(Field field, String best, List<Field.Choice> choices) {
        field.rebase(best);
        if (choices.stream().noneMatch(choice -> choice.value().equals(field.text()))) {
            field.value().set(best);
        }
        field.offer(choices);
    }
}
