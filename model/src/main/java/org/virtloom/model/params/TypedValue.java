package org.virtloom.model.params;

import java.util.List;

/** The value of one of libvirt's typed parameters. A daemon rejects a parameter of the wrong width or sign. */
public sealed interface TypedValue {
    /** A value of any integer type. */
    sealed interface Whole extends TypedValue {
        long asLong();
    }

    /** A signed 32-bit integer. */
    record Int32(int value) implements Whole {
        @Override
        public long asLong() {
            return value;
        }
    }

    /** An unsigned 32-bit integer. */
    record Uint32(int bits) implements Whole {
        @Override
        public long asLong() {
            return Integer.toUnsignedLong(bits);
        }
    }

    /** A signed 64-bit integer. */
    record Int64(long asLong) implements Whole {}

    /** An unsigned 64-bit integer; values from 2^63 read as negative. */
    record Uint64(long asLong) implements Whole {}

    /** A floating-point number. */
    record Real(double value) implements TypedValue {}

    /** A boolean. */
    record Flag(boolean value) implements TypedValue {}

    /** A string. */
    record Text(String value) implements TypedValue {}

    /** Strings that are sent as one parameter each, all under the same name. */
    record Texts(List<String> values) implements TypedValue {}
}
