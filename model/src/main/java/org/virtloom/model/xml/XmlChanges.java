package org.virtloom.model.xml;

import java.util.List;

/** Compares documents that a daemon has rewritten in its own way. */
public final class XmlChanges {
    private XmlChanges() {}

    /**
     * Whether a document has changed as requested: removed lines are gone, and it has at least the requested number of
     * each kind of added element. The test is loose, because the daemon adds addresses and converts units.
     */
    public static boolean showsIn(String before, String wanted, String after) {
        List<String> old = lines(before);
        List<String> asked = lines(wanted);
        List<String> now = lines(after);
        boolean removed = old.stream().filter(line -> !asked.contains(line)).noneMatch(now::contains);
        boolean added = asked.stream()
                .filter(line -> !old.contains(line))
                .map(XmlChanges::tag)
                .allMatch(tag -> count(now, tag) >= count(asked, tag));
        return !now.equals(old) && removed && added;
    }

    private static List<String> lines(String xml) {
        return XmlParser.parseTrusted(xml)
                .toTidyXml()
                .lines()
                .map(String::strip)
                .toList();
    }

    private static String tag(String line) {
        return line.startsWith("<") && !line.startsWith("</") ? line.replaceFirst("[\\s/>].*", "") : "";
    }

    private static long count(List<String> lines, String tag) {
        return tag.isEmpty()
                ? 0
                : lines.stream().filter(line -> tag(line).equals(tag)).count();
    }
}
