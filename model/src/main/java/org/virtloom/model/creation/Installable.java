package org.virtloom.model.creation;

import java.util.List;
import java.util.UUID;
import org.virtloom.model.domain.UefiVariables;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** What a file holds that a machine can be made from. */
public sealed interface Installable permits Medium, Appliance, Installable.Definition {
    /** A machine's XML. */
    record Definition(String xml) implements Installable {
        /**
         * The document under a name. With another name than its own it is another machine, and if the host has the
         * first one too, it gets files of its own for its UEFI variables and its logs.
         */
        public String named(String name, UUID unique, List<String> machinesOfHost) {
            XmlElement domain = XmlParser.parseTrusted(xml);
            String own = domain.childText("name").orElse("");
            if (!name.equals(own)) {
                domain.removeChildren("uuid");
                domain.ensure("name").setText(name);
                if (machinesOfHost.contains(own)) {
                    UefiVariables.setFile(domain, "");
                    OwnFiles.renameLogs(domain, own, name, unique);
                }
            }
            return domain.toXml();
        }
    }
}
