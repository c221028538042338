"""What a teacher takes into the room: slides and assignments."""
