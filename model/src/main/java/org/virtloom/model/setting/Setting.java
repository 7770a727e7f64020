package org.virtloom.model.setting;

import java.util.List;
import java.util.Optional;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;

/** One value of a domain or device that a form can show and change. All values are text; empty means unset. */
public interface Setting {
    /** The value of a switch that is on. */
    String ON = "on";

    /** The setting's key in the {@code setting} message bundle. */
    String name();

    Spec spec();

    default String read(XmlElement owner) {
        return spec().read(owner);
    }

    /** Takes a value that {@link Spec#check} has passed. */
    default void write(XmlElement owner, String value) {
        spec().write(owner, value);
    }

    /** The other setting that decides whether this one applies, and the values for which it does. */
    default Optional<Condition> condition() {
        return Optional.empty();
    }

    default Text label() {
        return Text.of("setting." + name());
    }

    /** See {@link #condition()}. */
    record Condition(Setting decider, List<String> values) {
        public static Optional<Condition> of(Setting decider, String... values) {
            return Optional.of(new Condition(decider, List.of(values)));
        }
    }

    /** The label of a value: an explanation if there is one, or else libvirt's keyword. */
    default Text words(String value) {
        return Text.of("choices." + name() + "." + value).orElse(Text.keyword(value));
    }
}
