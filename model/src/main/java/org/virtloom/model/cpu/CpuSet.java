package org.virtloom.model.cpu;

import java.util.BitSet;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Text;

/** A set of host CPUs or NUMA nodes, which libvirt writes as {@code 0-3,^2,8}. */
public final class CpuSet {
    public static final CpuSet NONE = new CpuSet(new BitSet());

    private static final int MOST_CPUS = 16_384;
    private static final Pattern PART =
            Pattern.compile("\\s*(?:\\^\\s*(\\d{1,9})|(\\d{1,9})(?:\\s*-\\s*(\\d{1,9}))?)\\s*");

    private final BitSet bits;

    private CpuSet(BitSet bits) {
        this.bits = bits;
    }

    /** Parts apply from left to right. Blank text is the empty set. */
    public static CpuSet parse(String text) throws InputException {
        BitSet bits = new BitSet();
        for (String part : text.isBlank() ? new String[0] : text.split(",", -1)) {
            Matcher numbers = PART.matcher(part);
            if (!numbers.matches()) {
                throw new InputException(Text.of("edit.badCpuSet", part.strip()));
            }
            int first = Integer.parseInt(numbers.group(1) == null ? numbers.group(2) : numbers.group(1));
            int last = numbers.group(3) == null ? first : Integer.parseInt(numbers.group(3));
            if (last < first || last >= MOST_CPUS) {
                throw new InputException(Text.of("edit.badCpuSet", part.strip()));
            }
            bits.set(first, last + 1, numbers.group(1) == null);
        }
        if (bits.isEmpty() && !text.isBlank()) {
            throw new InputException(Text.of("edit.emptyCpuSet"));
        }
        return new CpuSet(bits);
    }

    /** From libvirt's bitmap, in which the lowest bit of the first byte is CPU 0. */
    public static CpuSet ofMap(byte[] map) {
        return new CpuSet(BitSet.valueOf(map));
    }

    public static CpuSet firstCpus(int count) {
        return count == 0 ? NONE : NONE.with(0, count - 1, true);
    }

    public byte[] toMap() {
        return bits.toByteArray();
    }

    /** Returns a copy in which a range of CPUs, including both ends, is added or removed. */
    public CpuSet with(int from, int to, boolean included) {
        BitSet changed = (BitSet) bits.clone();
        changed.set(Math.min(from, to), Math.max(from, to) + 1, included);
        return new CpuSet(changed);
    }

    public boolean contains(int cpu) {
        return bits.get(cpu);
    }

    public boolean isEmpty() {
        return bits.isEmpty();
    }

    /** One more than the highest CPU. */
    public int length() {
        return bits.length();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CpuSet set && bits.equals(set.bits);
    }

    @Override
    public int hashCode() {
        return bits.hashCode();
    }

    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(",");
        int first = bits.nextSetBit(0);
        while (first >= 0) {
            int end = bits.nextClearBit(first);
            text.add(end == first + 1 ? Integer.toString(first) : first + "-" + (end - 1));
            first = bits.nextSetBit(end);
        }
        return text.toString();
    }
}
