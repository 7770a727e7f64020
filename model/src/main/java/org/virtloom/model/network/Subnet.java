package org.virtloom.model.network;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlNumbers;

/** A block of addresses, and the host's own address in it. */
public record Subnet(Ip address, int prefix) {
    /** dnsmasq and libvirt allow ranges of 65,535 addresses. */
    private static final int LARGEST_RANGE_BITS = 16;

    /** Parses {@code 192.168.50.0/24}, where the host gets the first address, or {@code 192.168.50.7/24}. */
    public static Subnet parse(String text, boolean v6) throws InputException {
        Matcher parts = Pattern.compile("([^/]+)/(\\d{1,3})").matcher(text.strip());
        Optional<Ip> address = parts.matches() ? Ip.read(parts.group(1)).filter(ip -> ip.v6() == v6) : Optional.empty();
        if (address.isEmpty()) {
            throw new InputException(Text.of("networks.badSubnet", v6 ? "fd00:1::/64" : "192.168.100.0/24"));
        }
        int prefix = Integer.parseInt(parts.group(2));
        int longest = address.get().bits() - 2;
        if (prefix < 8 || prefix > longest) {
            throw new InputException(Text.of("networks.badPrefix", longest));
        }
        Subnet given = new Subnet(address.get(), prefix);
        if (!v6 && given.address.equals(given.last())) {
            throw new InputException(Text.of("networks.broadcast", given.address));
        }
        return given.address.equals(given.first()) ? new Subnet(given.first().plus(1), prefix) : given;
    }

    /** From the {@code <ip>} of a network or host interface. */
    public static Optional<Subnet> of(XmlElement ip) {
        return ip.attribute("address")
                .flatMap(Ip::read)
                .map(address -> new Subnet(
                        address,
                        ip.attribute("prefix")
                                .flatMap(XmlNumbers::whole)
                                .map(prefix -> (int) Math.min(prefix, address.bits()))
                                .or(() -> ip.attribute("netmask")
                                        .flatMap(Ip::read)
                                        .map(mask -> Math.min(mask.number().bitCount(), address.bits())))
                                .orElseGet(() -> impliedPrefix(address))));
    }

    public Ip first() {
        return new Ip(address.number().andNot(hostBits()), address.v6());
    }

    public Ip last() {
        return new Ip(address.number().or(hostBits()), address.v6());
    }

    public boolean contains(Ip other) {
        return first().compareTo(other) <= 0 && other.compareTo(last()) <= 0;
    }

    public boolean overlaps(Subnet other) {
        return contains(other.first()) || other.contains(first());
    }

    /** The start and end of a DHCP range: the addresses above or below the host's own, whichever are more. */
    public List<Ip> dhcpRange() {
        boolean above = last().number()
                        .subtract(address.number())
                        .compareTo(address.number().subtract(first().number()))
                >= 0;
        Ip start = above ? address.plus(1) : first().plus(1);
        Ip end = above ? last().plus(-1) : address.plus(-1);
        // libvirt also requires the ends of an IPv6 range to differ only in the last group.
        Ip limit = new Subnet(start, address.bits() - LARGEST_RANGE_BITS).last().plus(-1);
        return List.of(start, Collections.max(List.of(start, Collections.min(List.of(end, limit)))));
    }

    @Override
    public String toString() {
        return first() + "/" + prefix;
    }

    private BigInteger hostBits() {
        return BigInteger.ONE.shiftLeft(address.bits() - prefix).subtract(BigInteger.ONE);
    }

    // Without a prefix, libvirt uses the old address classes A, B and C.
    private static int impliedPrefix(Ip address) {
        int leading = address.number().shiftRight(24).intValue();
        return address.v6() ? 64 : leading < 128 ? 8 : leading < 192 ? 16 : 24;
    }
}
