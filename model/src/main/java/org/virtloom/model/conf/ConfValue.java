package org.virtloom.model.conf;

import java.util.List;

/** A value in libvirt's config syntax, with the line on which it starts. */
sealed interface ConfValue {
    int line();

    record Quoted(int line, String text) implements ConfValue {}

    record Numeral(int line, String digits) implements ConfValue {}

    record Sequence(int line, List<ConfValue> items) implements ConfValue {}
}
