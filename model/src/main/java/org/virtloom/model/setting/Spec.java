package org.virtloom.model.setting;

import java.util.List;
import java.util.regex.Pattern;
import org.virtloom.model.cpu.CpuSet;
import org.virtloom.model.text.Amount;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Numbers;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;
import org.virtloom.model.xml.XmlPath;

/**
 * Where a setting stands in the XML, and what it may hold.
 *
 * @param choices separated by spaces; used where the host's capabilities name none
 * @param capability the {@code element/enum} in the domain capabilities that lists the choices
 */
public record Spec(ValueType type, String path, String choices, String capability, boolean required) {

    // XML cannot hold these at all, escaped or not.
    private static final Pattern NOT_XML = Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]");

    static Spec of(ValueType type, String path) {
        return new Spec(type, path, "", "", false);
    }

    static Spec of(ValueType type, String path, String choices) {
        return new Spec(type, path, choices, "", false);
    }

    Spec from(String capabilityEnum) {
        return new Spec(type, path, choices, capabilityEnum, required);
    }

    Spec needed() {
        return new Spec(type, path, choices, capability, true);
    }

    public List<String> ownChoices() {
        return choices.isEmpty() ? List.of() : List.of(choices.split(" "));
    }

    public void check(String value) throws InputException {
        if (NOT_XML.matcher(value).find() || (type != ValueType.LINES && value.contains("\n"))) {
            throw new InputException(Text.of("edit.controlCharacter"));
        }
        if (value.isBlank()) {
            if (required) {
                throw new InputException(Text.of("common.required"));
            }
        } else if (type == ValueType.NUMBER
                && !value.strip().equals("-1")
                && Numbers.whole(value).isEmpty()) {
            throw new InputException(Text.of("edit.wholeNumber"));
        } else if (type.amount().isPresent()) {
            type.amount().get().read(value);
        } else if (type == ValueType.CPU_SET) {
            CpuSet.parse(value);
        }
    }

    String read(XmlElement owner) {
        XmlPath place = new XmlPath(path);
        return switch (type) {
            case PRESENCE -> place.element(owner).isPresent() ? Setting.ON : "";
            case SWITCH -> place.get(owner).equals(ownChoices().get(0)) ? Setting.ON : "";
            case MEMORY ->
                place.element(owner)
                        .flatMap(size -> XmlNumbers.bytes(size, "KiB"))
                        .map(Amount.MEMORY::write)
                        .orElse("");
            case RATE ->
                XmlNumbers.whole(place.get(owner)).map(Amount.DISK_RATE::write).orElse("");
            default -> place.get(owner);
        };
    }

    void write(XmlElement owner, String value) {
        XmlPath place = new XmlPath(path);
        if (value.isEmpty() || (value.isBlank() && type != ValueType.PASSWORD)) {
            place.set(
                    owner,
                    type == ValueType.SWITCH && ownChoices().size() > 1
                            ? ownChoices().get(1)
                            : "");
            return;
        }
        switch (type) {
            case PRESENCE -> place.ensure(owner);
            case SWITCH -> place.set(owner, ownChoices().get(0));
            case MEMORY -> {
                place.set(owner, Long.toString(bytes(value) / 1024));
                place.ensure(owner).setAttribute("unit", "KiB");
            }
            case RATE -> place.set(owner, Long.toString(bytes(value)));
            case NETWORK_RATE, NETWORK_BURST -> place.set(owner, Long.toString(bytes(value) / 1024));
            case NUMBER ->
                place.set(owner, Numbers.whole(value).map(String::valueOf).orElse(value.strip()));
            case CPU_SET -> place.set(owner, value.replace(" ", ""));
            default -> place.set(owner, value);
        }
    }

    /** The bytes in a size or rate that has been read or checked. */
    public long bytes(String value) {
        return type.amount().flatMap(amount -> amount.tryRead(value)).orElseThrow();
    }
}
