package org.virtloom.ui.host.items;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.kit.Field;

/** The fields and checks that the forms of a host share. */
public final class Inputs {
    private Inputs() {}

    public static void require(boolean fine, Text otherwise) throws InputException {
        if (!fine) {
            throw new InputException(otherwise);
        }
    }

    public static Field text(String id, String label, String initial) {
        return new Field(id, label, Field.Kind.TEXT, initial);
    }

    public static Field flag(String id, String label, boolean on) {
        return new Field(id, label, Field.Kind.FLAG, on ? Field.ON : "");
    }

    /** Its values are the constants' names, and it starts on the first. */
    public static <E extends Enum<E>> Field choice(
            String id, String label, List<E> constants, Function<E, String> words) {
        return new Field(
                        id,
                        label,
                        Field.Kind.CHOICE,
                        constants.stream().findFirst().map(Enum::name).orElse(""))
                .required()
                .offer(constants.stream()
                        .map(constant -> new Field.Choice(constant.name(), words.apply(constant)))
                        .toList());
    }

    /** A field for a name that libvirt uses as a file name. */
    public static Field name(String initial, Predicate<String> taken) {
        return text("name", Messages.get("resources.name"), initial).required().check(name -> {
            require(HostObject.nameObstacle(name).isEmpty(), HostObject.nameObstacle(name));
            require(!taken.test(name), Text.of("resources.nameTaken", name));
        });
    }

    /** Without surrounding spaces; empty while the field is hidden. */
    public static String entered(Field field) {
        return field.shown().getValue() ? field.text().strip() : "";
    }

    public static Field autostart() {
        return flag("autostart", Messages.get("resources.startWithHost"), true);
    }

    /** Derives a field's value from another field, until the user types in it. */
    public static void derive(Field field, Field from, UnaryOperator<String> value) {
        from.value().subscribe(text -> field.rebase(value.apply(text)));
    }

    /** The whole path of a file of this computer, in which {@code ~/} stands for {@code home}. */
    public static Path localPath(String text, Path home) throws InputException {
        try {
            Path path = text.startsWith("~/") ? home.resolve(text.substring(2)) : Path.of(text);
            require(path.isAbsolute() && path.getParent() != null, Text.of("storage.wholePath"));
            return path;
        } catch (InvalidPathException e) {
            throw new InputException(Text.of("storage.badPath", e.getReason()));
        }
    }
}
