package org.virtloom.model.text;

/** Orders names as people do: without regard to case, and {@code web-2} before {@code web-10}. */
public final class NaturalOrder {
    private NaturalOrder() {}

    public static int compare(String left, String right) {
        int l = 0;
        int r = 0;
        while (l < left.length() && r < right.length()) {
            int order;
            if (isDigit(left, l) && isDigit(right, r)) {
                int leftEnd = endOfNumber(left, l);
                int rightEnd = endOfNumber(right, r);
                order = compareNumbers(left, l, leftEnd, right, r, rightEnd);
                l = leftEnd;
                r = rightEnd;
            } else {
                order = Character.compare(
                        Character.toLowerCase(left.charAt(l++)), Character.toLowerCase(right.charAt(r++)));
            }
            if (order != 0) {
                return order;
            }
        }
        int rest = Integer.compare(left.length() - l, right.length() - r);
        return rest != 0 ? rest : left.compareTo(right);
    }

    /** A sort key whose plain string order is the natural order. It is faster for long lists than {@link #compare}. */
    public static String key(String text) {
        StringBuilder key = new StringBuilder(2 * text.length() + 4);
        int index = 0;
        while (index < text.length()) {
            if (isDigit(text, index)) {
                int end = endOfNumber(text, index);
                while (index < end && text.charAt(index) == '0') {
                    index++;
                }
                key.append('0').append((char) (end - index + 1)).append(text, index, end);
                index = end;
            } else {
                key.append(Character.toLowerCase(text.charAt(index++)));
            }
        }
        return key.append('\0').append(text).toString();
    }

    // Digit by digit from the highest place, since a number in a name can be of any length.
    private static int compareNumbers(String left, int l, int leftEnd, String right, int r, int rightEnd) {
        for (int place = Math.max(leftEnd - l, rightEnd - r); place > 0; place--) {
            char leftDigit = leftEnd - place >= l ? left.charAt(leftEnd - place) : '0';
            char rightDigit = rightEnd - place >= r ? right.charAt(rightEnd - place) : '0';
            if (leftDigit != rightDigit) {
                return leftDigit - rightDigit;
            }
        }
        return 0;
    }

    private static int endOfNumber(String text, int start) {
        int end = start;
        while (end < text.length() && isDigit(text, end)) {
            end++;
        }
        return end;
    }

    private static boolean isDigit(String text, int index) {
        return text.charAt(index) >= '0' && text.charAt(index) <= '9';
    }
}
