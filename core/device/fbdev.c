// SPDX-License-Identifier: GPL-2.0-only
/* Setting up DRM's fbdev emulation: /dev/fbN and the console. */

#include <linux/ctype.h>
#include <linux/fb.h>
#include <linux/module.h>

#include <drm/drm_client.h>

#include "compat/drm.h"
#include "core/device/device.h"

static unsigned int fbdev_bpp = 32;

static int fbdev_bpp_set(const char *text, const struct kernel_param *param)
{
	unsigned int bpp;

	if (kstrtouint(text, 0, &bpp) || (bpp > 1 && bpp != 16 && bpp != 32)) {
		pr_err("ssd1306: fbdev_bpp is \"%s\", but must be 0, 1, 16 or 32\n", text);
		return -EINVAL;
	}

	return param_set_uint(text, param);
}

static const struct kernel_param_ops fbdev_bpp_ops = {
	.set = fbdev_bpp_set,
	.get = param_get_uint,
};
module_param_cb(fbdev_bpp, &fbdev_bpp_ops, &fbdev_bpp, 0444);
MODULE_PARM_DESC(fbdev_bpp, "Bits a pixel of /dev/fbN: 32 (default), 16, 1, or 0 for no /dev/fbN");

/* Empty for the name that the emulation gives. */
static char fbdev_name[sizeof_field(struct fb_fix_screeninfo, id)];

static int fbdev_name_set(const char *text, const struct kernel_param *param)
{
	size_t length = 0;

	while (isascii(text[length]) && isprint(text[length]))
		length++;

	if (text[length] || length >= sizeof(fbdev_name)) {
		pr_err("ssd1306: fbdev_name is \"%*pE\", but must be at most %zu printable ASCII characters\n",
		       min_t(int, strlen(text), 32), text, sizeof(fbdev_name) - 1);
		return -EINVAL;
	}
	strscpy(fbdev_name, text, sizeof(fbdev_name));

	return 0;
}

static int fbdev_name_get(char *buffer, const struct kernel_param *param)
{
	return sysfs_emit(buffer, "%s\n", fbdev_name);
}

static const struct kernel_param_ops fbdev_name_ops = {
	.set = fbdev_name_set,
	.get = fbdev_name_get,
};
module_param_cb(fbdev_name, &fbdev_name_ops, NULL, 0444);
MODULE_PARM_DESC(fbdev_name, "Name of /dev/fbN, such as ssd130xdrmfb (default ssd1306drmfb)");

bool ssd1306_fbdev_is_mono(void)
{
	return fbdev_bpp == 1;
}

/* To follow the DRM device's registration. A failure of the emulation itself is only logged. */
int ssd1306_fbdev_setup(struct ssd1306_device *oled)
{
	struct drm_fb_helper *helper;
	struct fb_info *info;
	int err;

	if (!IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION) || !fbdev_bpp)
		return 0;

	drm_client_setup_with_color_mode(&oled->drm, fbdev_bpp);
	helper = oled->drm.fb_helper;
	info = helper ? compat_fb_helper_info(helper) : NULL;
	if (!info || !info->screen_buffer)
		return 0;

	err = ssd1306_fbdev_damage_init(&oled->drm, info);
	if (err)
		return err;

	if (ssd1306_fbdev_is_mono())
		info->fix.visual = FB_VISUAL_MONO10;
	if (fbdev_name[0])
		strscpy_pad(info->fix.id, fbdev_name, sizeof(info->fix.id));

	/* Only fbcon would set a mode; without one, a write to /dev/fbN shows nothing. */
	drm_client_modeset_commit(&helper->client);

	return 0;
}
