package dev.tazza.command.geo;

/** The area that a search covers around its centre. Its sizes are in meters. */
sealed interface Shape permits Shape.Circle, Shape.Box, Polygon {
    /** How far {@code place} is from the centre; NaN if it lies outside. */
    double metersIfInside(Position centre, Position place);

    /** From the centre to the farthest corner, as on a flat map. */
    double reach();

    /** How many degrees it reaches north, and south, of the centre. */
    double latitudeReach();

    /** How many degrees it reaches east, and west, of the centre at most; 180 if it goes all the way round. */
    double longitudeReach(Position centre);

    record Circle(double radius) implements Shape {
        @Override
        public double metersIfInside(Position centre, Position place) {
            double meters = centre.metersTo(place);
            return meters <= radius ? meters : Double.NaN;
        }

        @Override
        public double reach() {
            return radius;
        }

        @Override
        public double latitudeReach() {
            return Math.toDegrees(radius / Position.EARTH_RADIUS_METERS);
        }

        @Override
        public double longitudeReach(Position centre) {
            boolean holdsAPole = Math.abs(centre.latitude()) + latitudeReach() >= 90;
            return holdsAPole ? Position.MAX_LONGITUDE : stretched(radius, centre.latitude());
        }
    }

    /** Its width is measured at the latitude of each place, so its sides curve outwards towards the poles. */
    record Box(double width, double height) implements Shape {
        @Override
        public double metersIfInside(Position centre, Position place) {
            boolean inside = place.metersToLatitude(centre.latitude()) <= height / 2
                    && place.metersTo(new Position(centre.longitude(), place.latitude())) <= width / 2;
            return inside ? centre.metersTo(place) : Double.NaN;
        }

        @Override
        public double reach() {
            return Math.hypot(width, height) / 2;
        }

        @Override
        public double latitudeReach() {
            return Math.toDegrees(height / 2 / Position.EARTH_RADIUS_METERS);
        }

        @Override
        public double longitudeReach(Position centre) {
            double nearestToAPole = Math.min(Math.abs(centre.latitude()) + latitudeReach(), Position.MAX_LATITUDE);
            return 2 * stretched(width / 4, nearestToAPole);
        }
    }

    /** The angle at the pole between a point at this latitude and the meridian that passes it at this distance. */
    private static double stretched(double meters, double latitude) {
        double arc = Math.min(meters / Position.EARTH_RADIUS_METERS, Math.PI / 2);
        return Math.toDegrees(Math.asin(Math.min(Math.sin(arc) / Math.cos(Math.toRadians(latitude)), 1)));
    }
}
