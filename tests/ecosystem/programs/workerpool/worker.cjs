require("workerpool").worker({ shout: (text) => text.toUpperCase() });
