# SPDX-License-Identifier: GPL-2.0-only
"""The ioctls and constants of <drm/drm.h> and <drm/drm_mode.h>."""
from .uapi import Layout

CAP_UNIVERSAL_PLANES, CAP_ATOMIC = 2, 3
PAGE_FLIP_EVENT, PAGE_FLIP_ASYNC = 1, 2
ATOMIC_TEST_ONLY, ATOMIC_NONBLOCK, ATOMIC_ALLOW_MODESET = 0x100, 0x200, 0x400
DPMS_ON, DPMS_STANDBY, DPMS_SUSPEND, DPMS_OFF = range(4)
BITS_PER_PIXEL = {"XR24": 32, "AR24": 32, "XB24": 32, "AB24": 32, "RG16": 16,
                  "R8": 8, "R1": 1}

MODE = Layout("I:clock H:hdisplay,hsync_start,hsync_end,htotal,hskew,vdisplay,"
              "vsync_start,vsync_end,vtotal,vscan I:vrefresh,flags,type "
              "32s:name")
EVENT = Layout("I:type,length Q:user_data I:sec,usec,sequence,crtc_id")

_CRTC = ("P:connectors I:count_connectors,crtc_id,fb_id,x,y,gamma_size,"
         "mode_valid 68s:mode")
_PRIME = "I:handle,flags i:fd"

IOCTLS = {name: (number, Layout(fields)) for name, number, fields in (
    ("VERSION", 0x00, "i:major,minor,patch Q:name_len P:name Q:date_len "
                      "P:date Q:desc_len P:desc"),
    ("GEM_CLOSE", 0x09, "I:handle,pad"),
    ("GET_CAP", 0x0c, "Q:capability,value"),
    ("SET_CLIENT_CAP", 0x0d, "Q:capability,value"),
    ("SET_MASTER", 0x1e, ""),
    ("DROP_MASTER", 0x1f, ""),
    ("PRIME_HANDLE_TO_FD", 0x2d, _PRIME),
    ("PRIME_FD_TO_HANDLE", 0x2e, _PRIME),
    ("WAIT_VBLANK", 0x3a, "I:type,sequence Q:sec,usec"),
    ("GETRESOURCES", 0xa0, "P:fbs,crtcs,connectors,encoders I:count_fbs,"
                           "count_crtcs,count_connectors,count_encoders,"
                           "min_width,max_width,min_height,max_height"),
    ("GETCRTC", 0xa1, _CRTC),
    ("SETCRTC", 0xa2, _CRTC),
    ("GETCONNECTOR", 0xa7, "P:encoders,modes,props,values I:count_modes,"
                           "count_props,count_encoders,encoder_id,"
                           "connector_id,type,type_id,connection,mm_width,"
                           "mm_height,subpixel,pad"),
    ("GETPROPERTY", 0xaa, "P:values,enums I:prop_id,flags 32s:name "
                          "I:count_values,count_enums"),
    ("GETPROPBLOB", 0xac, "I:blob_id,length P:data"),
    ("RMFB", 0xaf, "I:fb_id"),
    ("PAGE_FLIP", 0xb0, "I:crtc_id,fb_id,flags,reserved Q:user_data"),
    ("DIRTYFB", 0xb1, "I:fb_id,flags,color,num_clips P:clips"),
    ("CREATE_DUMB", 0xb2, "I:height,width,bpp,flags,handle,pitch Q:size"),
    ("MAP_DUMB", 0xb3, "I:handle,pad Q:offset"),
    ("GETPLANERESOURCES", 0xb5, "P:planes I:count_planes"),
    ("GETPLANE", 0xb6, "I:plane_id,crtc_id,fb_id,possible_crtcs,gamma_size,"
                       "count_formats P:formats"),
    ("SETPLANE", 0xb7, "I:plane_id,crtc_id,fb_id,flags i:crtc_x,crtc_y "
                       "I:crtc_w,crtc_h,src_x,src_y,src_h,src_w"),
    ("ADDFB2", 0xb8, "I:fb_id,width,height,pixel_format,flags 4I:handles,"
                     "pitches,offsets 4Q:modifiers"),
    ("OBJ_GETPROPERTIES", 0xb9, "P:props,values I:count_props,obj_id,"
                                "obj_type"),
    ("OBJ_SETPROPERTY", 0xba, "Q:value I:prop_id,obj_id,obj_type"),
    ("ATOMIC", 0xbc, "I:flags,count_objs P:objs,count_props,props,values "
                     "Q:reserved,user_data"),
    ("CREATEPROPBLOB", 0xbd, "P:data I:length,blob_id"),
    ("DESTROYPROPBLOB", 0xbe, "I:blob_id"),
)}


def fourcc(name: str) -> int:
    return int.from_bytes(name.ljust(4).encode(), "little")


def format_name(code: int) -> str:
    return code.to_bytes(4, "little").decode().strip()
