package org.costate.design;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.text.StringEscapeUtils;

/** A plane body as an SVG file of one filled path, in the mesh's coordinates. */
final class Svg {
    /** Of the picture's longer side. */
    private static final double PIXELS = 800;

    private Svg() {}

    /**
     * @param ends of the outline's segments, two at a time
     * @param low the lowest corner of the picture
     * @param high the highest
     */
    static String of(List<Point> ends, Point low, Point high, String title) {
        double width = high.x() - low.x();
        double height = high.y() - low.y();
        double scale = PIXELS / Math.max(width, height);
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" width=\""
                + (float) (scale * width) + "\" height=\"" + (float) (scale * height) + "\" viewBox=\"" + low.x() + " "
                + (0 - high.y()) + " " + width + " " + height + "\">\n<title>" + StringEscapeUtils.escapeXml10(title)
                + "</title>\n<path transform=\"scale(1 -1)\" fill=\"#456\" d=\"" + loops(ends) + "\"/>\n</svg>\n";
    }

    /** As many segments leave each point as reach it, so a walk along unused ones ends where it began. */
    private static String loops(List<Point> ends) {
        Map<Point, Deque<Point>> leaving = new HashMap<>();
        for (int k = 0; k < ends.size(); k += 2) {
            leaving.computeIfAbsent(ends.get(k), key -> new ArrayDeque<>()).add(ends.get(k + 1));
        }
        StringBuilder path = new StringBuilder();
        Deque<Point> none = new ArrayDeque<>();
        for (Point first : ends) {
            String command = "M";
            Point at = first;
            while (!leaving.getOrDefault(at, none).isEmpty()) {
                path.append(command).append((float) at.x()).append(' ').append((float) at.y());
                at = leaving.getOrDefault(at, none).remove();
                command = "L";
            }
            path.append(command.equals("M") ? "" : "Z\n");
        }
        return path.toString();
    }
}
