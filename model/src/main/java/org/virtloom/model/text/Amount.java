package org.virtloom.model.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The kinds of size and rate that a form accepts: a {@link Numbers number} in the field's unit, or with another unit.
 */
public enum Amount {
    /** Rounded up to whole MiB, which every format and block size can hold. */
    DISK_SIZE("GiB", 1L << 30, 1L << 20),
    MEMORY("MiB", 1L << 20, 1L << 10),
    DISK_RATE("MiB/s", 1L << 20, 1),
    MIGRATION_RATE("MiB/s", 1L << 20, 1L << 20),
    NETWORK_RATE("KiB/s", 1L << 10, 1L << 10),
    NETWORK_BURST("KiB", 1L << 10, 1L << 10);

    private static final Pattern WITH_UNIT = Pattern.compile("(?is)(.*?)(?:([kmgtp])(i?)(b|bit|bps)?|(b))?(/s)?");
    private static final BigDecimal MOST = BigDecimal.valueOf(1L << 62);
    private static final int BITS = 8;

    private final String unit;
    private final long unitBytes;
    private final long step;

    Amount(String unit, long unitBytes, long step) {
        this.unit = unit;
        this.unitBytes = unitBytes;
        this.step = step;
    }

    /**
     * Parses bytes, or bytes a second, rounded to libvirt's precision. Only zero gives zero, which often means no
     * limit.
     */
    public long read(String text) throws InputException {
        return read(text, Numbers.locale());
    }

    public long read(String text, Locale locale) throws InputException {
        Matcher parts = WITH_UNIT.matcher(text.strip());
        List<BigDecimal> readings = parts.matches() && (isRate() || (parts.group(6) == null && !countsBits(parts)))
                ? Numbers.readings(parts.group(1), locale)
                : List.of();
        if (readings.isEmpty()) {
            throw new InputException(Text.of(
                    "edit.badAmount",
                    unit,
                    Numbers.write(new BigDecimal("1.5"), locale),
                    this == DISK_SIZE ? "512 MiB" : isRate() ? "100 Mbit/s" : "8 GiB"));
        }
        if (readings.size() > 1) {
            String typedUnit = text.strip().substring(parts.end(1));
            throw new InputException(Text.of(
                    "edit.ambiguousAmount",
                    parts.group(1).strip(),
                    Numbers.write(readings.get(0), locale),
                    Numbers.write(readings.get(1), locale),
                    typedUnit.isEmpty() ? unit : typedUnit));
        }
        BigDecimal bytes = readings.get(0).multiply(factor(parts));
        if (bytes.compareTo(MOST) > 0) {
            throw new InputException(Text.of("edit.hugeAmount", unit));
        }
        return rounded(bytes);
    }

    /** Empty for a text that {@link #read} refuses. */
    public Optional<Long> tryRead(String text) {
        try {
            return Optional.of(read(text));
        } catch (InputException refused) {
            return Optional.empty();
        }
    }

    /** Writes an amount in the field's unit, with the fewest decimals that still parse to the same amount. */
    public String write(long bytes) {
        return write(bytes, Numbers.locale());
    }

    public String write(long bytes, Locale locale) {
        BigDecimal each = BigDecimal.valueOf(unitBytes);
        long wanted = rounded(BigDecimal.valueOf(bytes));
        BigDecimal exact = BigDecimal.valueOf(wanted).divide(each);
        // An eighth of a GiB reads better as 0.125 than as the shortest number that rounds to it.
        return Numbers.write(
                exact.scale() <= 3
                        ? exact
                        : IntStream.rangeClosed(0, exact.scale())
                                .mapToObj(decimals -> exact.setScale(
                                        decimals, this == DISK_SIZE ? RoundingMode.FLOOR : RoundingMode.HALF_UP))
                                .filter(shorter -> rounded(shorter.multiply(each)) == wanted)
                                .findFirst()
                                .orElse(exact),
                locale);
    }

    private long rounded(BigDecimal bytes) {
        long steps = bytes.divide(
                        BigDecimal.valueOf(step), 0, this == DISK_SIZE ? RoundingMode.CEILING : RoundingMode.HALF_UP)
                .longValue();
        return Math.max(steps, bytes.signum()) * step;
    }

    // As in virsh, G and GiB are powers of 1024 and GB of 1000. For memory GB also means GiB, as it is commonly sold.
    private BigDecimal factor(Matcher parts) {
        if (parts.group(2) == null) {
            return BigDecimal.valueOf(parts.group(5) == null ? unitBytes : 1);
        }
        boolean decimal = parts.group(3).isEmpty() && parts.group(4) != null && this != MEMORY;
        BigDecimal factor = BigDecimal.valueOf(decimal ? 1000 : 1024)
                .pow("kmgtp".indexOf(parts.group(2).toLowerCase(Locale.ROOT)) + 1);
        return countsBits(parts) ? factor.divide(BigDecimal.valueOf(BITS)) : factor;
    }

    // "Mb/s" means bits. A lower-case "mb", or "Gb" in a size, is treated as a careless spelling of bytes.
    private boolean countsBits(Matcher parts) {
        String name = parts.group(4);
        return name != null
                && (name.equalsIgnoreCase("bit")
                        || name.equals("bps")
                        || (isRate()
                                && name.equals("b")
                                && parts.group(3).isEmpty()
                                && Character.isUpperCase(parts.group(2).charAt(0))));
    }

    private boolean isRate() {
        return unit.endsWith("/s");
    }
}
