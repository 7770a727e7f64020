package org.virtloom.model.edit;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.text.TextDiff;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/**
 * A domain's XML as the daemon gave it.
 *
 * @param live present while the domain is active
 * @param saved present unless the domain is transient
 */
public record Documents(Optional<String> live, Optional<String> saved) {
    /** Parses a new tree each time, so the caller may change it. */
    public Optional<XmlElement> liveXml() {
        return live.map(XmlParser::parseTrusted);
    }

    public Optional<XmlElement> savedXml() {
        return saved.map(XmlParser::parseTrusted);
    }

    public List<XmlElement> both() {
        return Stream.concat(liveXml().stream(), savedXml().stream()).toList();
    }

    /** The diff of the persistent XML, or of the live XML if the persistent one is unchanged. */
    public String differenceTo(Documents later) {
        return saved.equals(later.saved)
                ? TextDiff.unified(live.orElse(""), later.live.orElse(""))
                : TextDiff.unified(saved.orElse(""), later.saved.orElse(""));
    }

    /** The documents hold passwords, which must not end up in a log. */
    @Override
    public String toString() {
        return "Documents";
    }
}
