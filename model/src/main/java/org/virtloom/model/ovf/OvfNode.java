package org.virtloom.model.ovf;

import static java.util.Objects.requireNonNullElse;

import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.virtloom.model.xml.XmlElement;

/** An element of a descriptor. Programs write different namespaces, so only local names are compared. */
record OvfNode(XmlElement xml) {
    private static final Pattern POWER = Pattern.compile("bytes?(?:\\*(2|10)\\^(\\d{1,2}))?(?:\\*(\\d{1,10}))?");
    private static final Pattern PREFIXED = Pattern.compile("([kmgt])(?:i?b|(?:ilo|ega|iga|era|ibi|ebi)bytes?)");

    List<OvfNode> all(String... names) {
        return xml.children().stream()
                .map(OvfNode::new)
                .filter(child -> List.of(names).contains(child.name()))
                .toList();
    }

    // OVF 0.9 writes <Section xsi:type="ovf:DiskSection_Type"> for <DiskSection>.
    private String name() {
        return Set.of("Section", "Content").contains(xml.localName())
                ? attribute("type").replaceAll(".*:|_Type$", "")
                : xml.localName();
    }

    /** All that are at the end of a path of names. */
    Stream<OvfNode> at(String... path) {
        Stream<OvfNode> found = Stream.of(this);
        for (String name : path) {
            found = found.flatMap(parent -> parent.all(name).stream());
        }
        return found;
    }

    /** Empty if there is no such element. */
    String text(String... path) {
        return at(path).findFirst().map(found -> found.xml.text().strip()).orElse("");
    }

    /** Empty if there is no such attribute. */
    String attribute(String name) {
        return xml.localAttribute(name).orElse("").strip();
    }

    /** A quantity in units such as "byte * 2^20" or "MegaBytes"; empty if either cannot be read. */
    static Optional<Long> bytes(String quantity, String units) {
        String unit = units.toLowerCase(Locale.ROOT).replaceAll("\\s", "");
        Matcher power = POWER.matcher(unit);
        Matcher prefixed = PREFIXED.matcher(unit);
        BigInteger factor;
        if (power.matches()) {
            factor = new BigInteger(requireNonNullElse(power.group(1), "1"))
                    .pow(Integer.parseInt(requireNonNullElse(power.group(2), "1")))
                    .multiply(new BigInteger(requireNonNullElse(power.group(3), "1")));
        } else if (prefixed.matches()) {
            factor = BigInteger.ONE.shiftLeft(10 * ("kmgt".indexOf(prefixed.group(1)) + 1));
        } else {
            return Optional.empty();
        }
        return Optional.of(quantity)
                .filter(digits -> digits.matches("\\d{1,19}"))
                .map(digits -> new BigInteger(digits).multiply(factor))
                .filter(product -> product.signum() > 0 && product.bitLength() < 63)
                .map(BigInteger::longValue);
    }
}
