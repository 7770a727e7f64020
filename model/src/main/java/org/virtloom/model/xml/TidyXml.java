package org.virtloom.model.xml;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;

/** Writes XML in libvirt's layout, for showing and comparing. Elements that are not libvirt's are written unchanged. */
final class TidyXml {
    private final StringBuilder text = new StringBuilder();

    private TidyXml() {}

    static String of(Element element) {
        TidyXml tidy = new TidyXml();
        tidy.write(element, "");
        return tidy.text.toString();
    }

    private void write(Element element, String indent) {
        List<Element> children = new ArrayList<>();
        boolean hasText = false;
        for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
            if (node instanceof Element child) {
                children.add(child);
            } else {
                hasText |= node.getNodeType() != Node.COMMENT_NODE
                        && !node.getTextContent().isBlank();
            }
        }
        text.append(indent);
        if (element.getNamespaceURI() != null || (hasText && !children.isEmpty())) {
            text.append(new XmlElement(element).toXml()).append('\n');
            return;
        }
        text.append('<').append(element.getTagName());
        NamedNodeMap attributes = element.getAttributes();
        IntStream.range(0, attributes.getLength())
                .mapToObj(attributes::item)
                .sorted(Comparator.comparing(Node::getNodeName))
                .forEach(attribute -> text.append(' ')
                        .append(attribute.getNodeName())
                        .append("='")
                        .append(escape(attribute.getNodeValue())
                                .replace("'", "&apos;")
                                .replace("\"", "&quot;")
                                .replace("\n", "&#10;")
                                .replace("\t", "&#9;"))
                        .append('\''));
        if (children.isEmpty() && !hasText) {
            text.append("/>\n");
            return;
        }
        text.append('>').append(hasText ? escape(element.getTextContent()) : "\n");
        children.forEach(child -> write(child, indent + "  "));
        text.append(hasText ? "" : indent)
                .append("</")
                .append(element.getTagName())
                .append(">\n");
    }

    private static String escape(String raw) {
        return raw.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\r", "&#13;");
    }
}
