// What a strip of plant.vert is drawn as.
const int BLADE = 0;
const int BROAD = 1;
const int FROND = 2;
const int LOBED = 3;
const int BLOSSOM = 4;
