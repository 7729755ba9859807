/* Tables made of unit blocks, where walls lie flush and many meet in one point, against a ball that
 * is moved in whole numbers. */
#include "support/support.h"

/* A ball starts at a multiple of 6 and moves by 1, 2 or 3, so it lands on every line that it
 * crosses. */
enum { SIDE = 5, UNIT = 24, BOUNCES = 25 };

typedef struct {
    bool blocked[SIDE][SIDE];
    int at[2], v[2], cell[2];
} Board;

static int below(uint64_t *seed, int count)
{
    return (int)(random_next(seed) * count);
}

static bool is_on_table(const Board *board, int dx, int dy)
{
    int x = board->cell[0] + dx;
    int y = board->cell[1] + dy;
    return x >= 0 && y >= 0 && x < SIDE && y < SIDE && !board->blocked[x][y];
}

/* Moves the ball to its next hit. False if it stops there, on a corner that juts into the table. */
static bool move_to_hit(Board *board)
{
    for (;;) {
        int step[2];
        for (int i = 0; i < 2; i++) {
            board->at[i] += board->v[i];
            step[i] = board->at[i] % UNIT ? 0 : board->v[i] > 0 ? 1 : -1;
        }
        bool open[] = {is_on_table(board, step[0], 0), is_on_table(board, 0, step[1])};
        bool beyond = is_on_table(board, step[0], step[1]);
        for (int i = 0; i < 2; i++) {
            board->cell[i] += open[i] ? step[i] : 0;
            board->v[i] *= open[i] ? 1 : -1;
        }
        if (!open[0] || !open[1] || !beyond)
            return (!open[0] && !open[1]) || (open[0] != open[1] && !beyond);
    }
}

static const char *random_board(Board *board, uint64_t *seed, const char *turn)
{
    Buffer text = {0};
    *board = (Board){.cell = {below(seed, SIDE), 0}};
    board->cell[1] = below(seed, SIDE);
    for (int i = 0; i < 2; i++) {
        board->at[i] = UNIT * board->cell[i] + 6 * (1 + below(seed, 3));
        board->v[i] = 1 + below(seed, 3);
    }
    buffer_printf(&text,
                  "let t = %s\nlet X = cos(t), sin(t)\nlet Y = -sin(t), cos(t)\nbounces = %d\n"
                  "table = rectangle(length=5, breadth=5, center=2.5X + 2.5Y, rotate=t)\np = (%dX "
                  "+ %dY)/24\nv = %dX + %dY\n",
                  turn, BOUNCES, board->at[0], board->at[1], board->v[0], board->v[1]);
    for (int count = below(seed, 16); count > 0; count--) {
        int x = below(seed, SIDE);
        int y = below(seed, SIDE);
        if (x == board->cell[0] && y == board->cell[1])
            continue;
        board->blocked[x][y] = true;
        buffer_printf(&text,
                      "obstacle = rectangle(length=1, breadth=1, center=%d.5X + %d.5Y, rotate=t)\n",
                      x, y);
    }
    const char *config = text_of("%s", text.data);
    buffer_free(&text);
    return config;
}

static void orbits_among_blocks_are_those_of_whole_numbers(void **state)
{
    uint64_t seed = 1;
    for (int round = 0; round < 80; round++) {
        Board board;
        Played played = play("%s", random_board(&board, &seed, round % 2 ? "1rad" : "0"));
        bool going = true;
        size_t hits = 0;
        while (going && hits < BOUNCES) {
            going = move_to_hit(&board);
            Vec2 expected = vec2_rotate(vec2(board.at[0], board.at[1]), vec2_polar(round % 2));
            assert_true(++hits < played.bounces.count);
            assert_at(vec2_scale(played.bounces.items[hits].point, UNIT), expected.x, expected.y,
                      1e-9);
        }
        assert_near(LAST(played.bounces).stop == (going ? NULL : &STOP_CORNER), true, 0);
        assert_true(played.orbit->wholly_true);
        played_free(&played);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(orbits_among_blocks_are_those_of_whole_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
