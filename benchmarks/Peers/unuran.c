/* Drives UNU.RAN's PINV and DGT from xoshiro256++, for comparison. Built on demand; never shipped. */
#include <stdint.h>
#include <unuran.h>

static uint64_t s[4] = {0x910A2DEC89025CC1u, 0xBEEB8DA1658EEC67u, 0xF893A2EEFB32555Eu, 0x71C18690EE42C90Bu};

static uint64_t rotate(uint64_t word, int count) { return (word << count) | (word >> (64 - count)); }

static double uniform(void *unused)
{
    uint64_t word = rotate(s[0] + s[3], 23) + s[0], shifted = s[1] << 17;
    (void)unused;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate(s[3], 45);
    return ((double)(int64_t)(word >> 12) + 0.5) * 0x1p-52;
}

static UNUR_GEN *start(UNUR_PAR *method)
{
    unur_set_error_handler_off();
    unur_set_urng(method, unur_urng_new(uniform, s));
    return unur_init(method);
}

/* At PINV's default resolution, 1e-10 in u. Returns NULL if it cannot sample the law. */
UNUR_GEN *new_pinv(UNUR_FUNCT_CONT *density, double low, double high, double center)
{
    UNUR_DISTR *law = unur_distr_cont_new();
    unur_distr_cont_set_pdf(law, density);
    unur_distr_cont_set_domain(law, low, high);
    unur_distr_cont_set_center(law, center);
    UNUR_GEN *sampler = start(unur_pinv_new(law));
    unur_distr_free(law);
    return sampler;
}

UNUR_GEN *new_dgt(const double *weights, int count)
{
    UNUR_DISTR *law = unur_distr_discr_new();
    unur_distr_discr_set_pv(law, weights, count);
    UNUR_GEN *sampler = start(unur_dgt_new(law));
    unur_distr_free(law);
    return sampler;
}

void fill_pinv(UNUR_GEN *sampler, double *into, int count)
{
    for (int i = 0; i < count; i++)
        into[i] = unur_sample_cont(sampler);
}

void fill_dgt(UNUR_GEN *sampler, int *into, int count)
{
    for (int i = 0; i < count; i++)
        into[i] = unur_sample_discr(sampler);
}
