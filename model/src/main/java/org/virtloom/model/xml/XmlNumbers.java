package org.virtloom.model.xml;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as libvirt's XML writes them. One that cannot be read counts as absent. */
public final class XmlNumbers {
    private static final Pattern UNIT = Pattern.compile("([kmgtpe])(b|ib)?");

    private XmlNumbers() {}

    public static Optional<Long> whole(String text) {
        String digits = text.strip();
        return digits.matches("[0-9]{1,18}") ? Optional.of(Long.parseLong(digits)) : Optional.empty();
    }

    /** The size in an element such as {@code <memory unit='GiB'>}. KB is 1000 bytes; K and KiB are 1024. */
    public static Optional<Long> bytes(XmlElement size, String defaultUnit) {
        String unit = size.attribute("unit").orElse(defaultUnit).toLowerCase(Locale.ROOT);
        Matcher scaled = UNIT.matcher(unit);
        if (!scaled.matches()) {
            return whole(size.text())
                    .filter(count -> Set.of("b", "byte", "bytes").contains(unit));
        }
        long factor = (long) Math.pow("b".equals(scaled.group(2)) ? 1000 : 1024, "kmgtpe".indexOf(unit.charAt(0)) + 1);
        return whole(size.text())
                .filter(count -> count <= Long.MAX_VALUE / factor)
                .map(count -> count * factor);
    }
}
