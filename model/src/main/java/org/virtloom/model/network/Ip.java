package org.virtloom.model.network;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** An IPv4 or IPv6 address. Reading one never asks a name server. */
public record Ip(BigInteger number, boolean v6) implements Comparable<Ip> {
    private static final int GROUPS = 8;

    public static Ip parse(String text) throws InputException {
        return read(text).orElseThrow(() -> new InputException(Text.of("networks.badAddress", text)));
    }

    public static Optional<Ip> read(String text) {
        return text.contains(":") ? readV6(text.strip()) : readV4(text.strip());
    }

    public int bits() {
        return v6 ? 128 : 32;
    }

    public Ip plus(long offset) {
        return new Ip(number.add(BigInteger.valueOf(offset)), v6);
    }

    @Override
    public int compareTo(Ip other) {
        return v6 == other.v6 ? number.compareTo(other.number) : Boolean.compare(v6, other.v6);
    }

    /** IPv6 in its shortest form. */
    @Override
    public String toString() {
        if (!v6) {
            return parts(4, 8).mapToObj(Integer::toString).collect(Collectors.joining("."));
        }
        String whole = parts(GROUPS, 16).mapToObj(Integer::toHexString).collect(Collectors.joining(":", ":", ":"));
        for (int zeros = GROUPS; zeros > 1 && !whole.contains("::"); zeros--) {
            whole = whole.replaceFirst(":" + "0:".repeat(zeros), "::");
        }
        return whole.replaceAll("^:(?!:)|(?<!:):$", "");
    }

    private IntStream parts(int count, int width) {
        return IntStream.range(0, count)
                .map(index -> number.shiftRight((count - 1 - index) * width).intValue() & ((1 << width) - 1));
    }

    // A leading zero means octal to some programs.
    private static Optional<Ip> readV4(String text) {
        List<String> parts = List.of(text.split("\\.", -1));
        boolean valid = parts.size() == 4
                && parts.stream().allMatch(part -> part.matches("0|[1-9]\\d{0,2}") && Integer.parseInt(part) < 256);
        return valid ? Optional.of(new Ip(join(parts, 10, 8), false)) : Optional.empty();
    }

    private static Optional<Ip> readV6(String text) {
        List<List<String>> halves = Stream.of(text.split("::", -1))
                .map(half -> half.isEmpty() ? List.<String>of() : List.of(half.split(":", -1)))
                .toList();
        int missing = GROUPS - halves.stream().mapToInt(List::size).sum();
        if (!(halves.size() == 1 ? missing == 0 : halves.size() == 2 && missing > 0)) {
            return Optional.empty();
        }
        List<String> groups = new ArrayList<>(halves.get(0));
        groups.addAll(Collections.nCopies(missing, "0"));
        halves.stream().skip(1).forEach(groups::addAll);
        return groups.stream().allMatch(group -> group.matches("\\p{XDigit}{1,4}"))
                ? Optional.of(new Ip(join(groups, 16, 16), true))
                : Optional.empty();
    }

    private static BigInteger join(List<String> parts, int radix, int width) {
        return parts.stream()
                .map(part -> new BigInteger(part, radix))
                .reduce(BigInteger.ZERO, (high, low) -> high.shiftLeft(width).or(low));
    }
}
