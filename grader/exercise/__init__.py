"""From an exercise file to a Suite. The reference answers every program here, once."""
